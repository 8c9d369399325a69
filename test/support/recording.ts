import { createBot } from "../../shared/bots/bot.ts";
import { controllersOf, MatchDriver, type SeatController } from "../../shared/netcode/driver.ts";
import type { MatchEvent } from "../../shared/protocol/event.ts";
import type { Intent } from "../../shared/protocol/intent.ts";
import { ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { copyView, createView, type MatchView } from "../../shared/protocol/view.ts";
import { createMatch, freeMatch } from "../../shared/sim/match.ts";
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
  const person = (seat: number): SeatController => {
    const standIn = createBot("normal", seat, setup);
    return () => standIn.intent(view);
  };
  const controllers = play ? setup.seats.map((_, seat) => () => play(seat, view)) : controllersOf(match, person);
  const recorder = new ReplayRecorder(setup, stage, view);
  const driver = new MatchDriver(match, controllers, recorder);
  const snapshot = () => copyView(createView(view.giraffes.length, view.branches.length), view);
  const truth = { views: [snapshot()], events: [] as MatchEvent[], intents: [] as Intent[][] };
  while (view.phase !== "finished" && view.tick < maxTicks) {
    driver.step();
    truth.views.push(snapshot());
    truth.events.push(...match.events);
    truth.intents.push(structuredClone(driver.applied));
  }
  freeMatch(match);
  const names = ["Twiga", "麒麟", "Zarafa", "Indlulamithi"].slice(0, setup.seats.length);
  return { file: await recorder.finish({ names, playedAt: Date.UTC(2026, 11, 20) }), ...truth };
}
