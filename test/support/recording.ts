import { createBot } from "../../shared/bots/bot.ts";
import type { MatchEvent } from "../../shared/protocol/event.ts";
import type { Intent } from "../../shared/protocol/intent.ts";
import { ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import { botLevelOf, type MatchSetup } from "../../shared/protocol/setup.ts";
import { copyView, createView, type MatchView } from "../../shared/protocol/view.ts";
import { createMatch, freeMatch, stepMatch } from "../../shared/sim/match.ts";
import { loadPhysics } from "../../shared/sim/physics.ts";

export interface Recording {
  readonly file: Uint8Array<ArrayBuffer>;
  /** What really happened: the view of every tick from 0, every event, and the intents of every step. */
  readonly views: MatchView[];
  readonly events: MatchEvent[];
  readonly intents: Intent[][];
}

/** Records a real match to its end, or for `maxTicks`. Bots play unless `play` gives the intents. */
export async function recordMatch(
  setup: MatchSetup,
  maxTicks: number,
  play?: (seat: number, view: MatchView) => Intent,
): Promise<Recording> {
  await loadPhysics();
  const match = createMatch(setup);
  const { view, stage } = match;
  const bots = setup.seats.map((kind, seat) => createBot(botLevelOf(kind) ?? "normal", seat, setup));
  const recorder = new ReplayRecorder(setup, stage, view);
  const snapshot = () => copyView(createView(view.giraffes.length, view.branches.length), view);
  const truth = { views: [snapshot()], events: [] as MatchEvent[], intents: [] as Intent[][] };
  while (view.phase !== "finished" && view.tick < maxTicks) {
    const intents = bots.map((bot, seat) => play?.(seat, view) ?? bot.intent(view));
    stepMatch(match, intents);
    recorder.record(view, match.events, intents);
    truth.views.push(snapshot());
    truth.events.push(...match.events);
    truth.intents.push(structuredClone(intents));
  }
  freeMatch(match);
  const names = ["Twiga", "麒麟", "Zarafa", "Indlulamithi"].slice(0, setup.seats.length);
  return { file: await recorder.finish({ names, playedAt: Date.UTC(2026, 11, 20) }), ...truth };
}
