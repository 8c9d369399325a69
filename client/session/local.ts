import type { MatchEvent } from "../../shared/protocol/event.ts";
import { presentSeat, type Frame, type SeatView } from "../../shared/protocol/frame.ts";
import { clampIntent } from "../../shared/protocol/intent.ts";
import { ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import type { Drill, MatchSetup } from "../../shared/protocol/setup.ts";
import { TICK_MS } from "../../shared/protocol/tick.ts";
import { copyView, createView, type MatchView } from "../../shared/protocol/view.ts";
import { blendViews } from "../../shared/netcode/blend.ts";
import { controllersOf, MatchDriver, type SeatController } from "../../shared/netcode/driver.ts";
import { createMatch, freeMatch } from "../../shared/sim/match.ts";
import { loadPhysics } from "../../shared/sim/physics.ts";
import type { IntentSource, Session } from "./session.ts";

/** A longer gap between pictures (a hidden tab, a stall) is a pause, not time to catch up. */
const LONGEST_FRAME_MS = 250;

/** Importing this file loads Rapier. People take the human seats in order; `names` has one for each seat. */
export async function startLocalSession(
  setup: MatchSetup,
  names: readonly string[],
  intents: IntentSource,
): Promise<LocalSession> {
  await loadPhysics();
  return new LocalSession(setup, names, intents);
}

/** A match on this machine alone, through the same simulation as the server's. */
export class LocalSession implements Session {
  readonly localSeats: readonly number[];
  paused = false;
  /** What the partner does in practice. */
  drill: Drill = "stand";
  #seats: readonly SeatView[];
  readonly #intents: IntentSource;
  #current: LocalMatch;
  #lastMs: number | undefined;
  #unspentMs = 0;
  #closed = false;

  constructor(setup: MatchSetup, names: readonly string[], intents: IntentSource) {
    this.localSeats = setup.seats.flatMap((kind, seat) => (kind === "human" ? [seat] : []));
    this.#seats = setup.seats.map((_, seat) => presentSeat(names[seat] ?? ""));
    this.#intents = intents;
    this.#current = this.#begin(setup);
  }

  frame(): Frame | undefined {
    return this.#closed ? undefined : this.#current.frame;
  }

  advance(nowMs: number): void {
    if (this.#closed) return;
    const { driver, before, events, frame } = this.#current;
    const { match } = driver;
    if (!this.paused) this.#unspentMs += Math.min(LONGEST_FRAME_MS, Math.max(0, nowMs - (this.#lastMs ?? nowMs)));
    this.#lastMs = nowMs;
    events.length = 0;
    for (; this.#unspentMs >= TICK_MS; this.#unspentMs -= TICK_MS) {
      copyView(before, match.view);
      driver.step();
      events.push(...match.events);
    }
    blendViews(frame.view, before, match.view, this.#unspentMs / TICK_MS);
  }

  /** The replay of a match that has finished. Practice has none. */
  async replayFile(): Promise<Blob | undefined> {
    const { match, recorder } = this.#current.driver;
    if (match.view.phase !== "finished" || !recorder) return undefined;
    return new Blob([await recorder.finish({ names: this.#seats.map(({ name }) => name), playedAt: Date.now() })]);
  }

  rename(names: readonly string[]): void {
    this.#current.frame.seats = this.#seats = names.map(presentSeat);
  }

  rematch(): void {
    if (this.#closed) return;
    const { match } = this.#current.driver;
    freeMatch(match);
    this.#current = this.#begin({ ...match.setup, seed: (match.setup.seed + 1) >>> 0 });
  }

  close(): void {
    this.#closed = true;
    freeMatch(this.#current.driver.match);
  }

  #begin(setup: MatchSetup): LocalMatch {
    const match = createMatch(setup);
    const person =
      (seat: number): SeatController =>
      () =>
        clampIntent(this.#intents(this.localSeats.indexOf(seat)));
    const controllers = controllersOf(match, person, { drill: () => this.drill });
    const copy = (): MatchView => copyView(createView(setup.seats.length, match.view.branches.length), match.view);
    const events: MatchEvent[] = [];
    const frame = { setup, stage: match.stage, view: copy(), seats: this.#seats, events };
    const recorder = match.rules.isEndless ? undefined : new ReplayRecorder(setup, match.stage, match.view);
    return { driver: new MatchDriver(match, controllers, recorder), before: copy(), events, frame };
  }
}

/** One match of a session; a rematch replaces it whole. */
interface LocalMatch {
  readonly driver: MatchDriver;
  /** The previous tick's view, for interpolation. */
  readonly before: MatchView;
  readonly events: MatchEvent[];
  readonly frame: Frame;
}
