import { createBot } from "../../shared/bots/bot.ts";
import { BOT_IDS } from "../../shared/bots/registry.ts";
import { clamp } from "../../shared/math/scalar.ts";
import { botController, MatchDriver, type SeatController } from "../../shared/netcode/driver.ts";
import { InputBuffer } from "../../shared/netcode/input-buffer.ts";
import type { MatchEvent } from "../../shared/protocol/event.ts";
import { clampIntent, relaxedIntent, type Intent } from "../../shared/protocol/intent.ts";
import { HEAD } from "../../shared/protocol/stage.ts";
import { TICK_SECONDS } from "../../shared/protocol/tick.ts";
import { placeGiraffe, retuneMatch } from "../../shared/sim/edit.ts";
import { createMatch, freeMatch, type Match } from "../../shared/sim/match.ts";
import { restoreMatch, saveMatch } from "../../shared/sim/save.ts";
import { pull, type Grab } from "./grab.ts";
import { SCENES, type ReadyScene } from "./scenes.ts";
import { HISTORY_TICKS, type Changes, type Moment, type Sample } from "./history.ts";

/** Who can control a seat. */
export const PILOTS: readonly string[] = ["script", "you", "still", ...BOT_IDS];

/** The smoothing factor of the mean timings. A browser's clock is too coarse to time one step. */
const TIMING_EASE = 0.02;

/** A match that can be stopped, wound back and retuned. It has no clock and no picture. Needs `loadPhysics`. */
export class Workbench {
  scene: ReadyScene = SCENES.swing;
  /** By seat, each one of PILOTS. */
  readonly pilots = ["script", "script"];
  grab: Grab | undefined;
  /** Set by `retune`. */
  changes: Changes;
  /** The latest ticks, oldest first. Stepping from an earlier one drops those after it. */
  history: Moment[] = [];
  /** The current index into `history`. */
  cursor = 0;
  /** The last run of this scene that reached its end with another tuning, for comparison. */
  before: readonly Sample[] = [];
  /** Running means, in milliseconds. */
  readonly timings = { step: 0, physics: 0 };
  readonly #player: () => Readonly<Intent>;
  #lastWhole: readonly Sample[] = [];
  #driver: MatchDriver;
  /** The pilots for which the driver has its controllers. */
  #seated = "";

  constructor(changes: Changes, player: () => Readonly<Intent>) {
    this.changes = changes;
    this.#player = player;
    this.#driver = new MatchDriver(this.#createMatch(), []);
    this.#record(0);
  }

  get match(): Match {
    return this.#driver.match;
  }

  get moment(): Moment {
    return this.history[this.cursor]!;
  }

  get atEnd(): boolean {
    return this.moment.tick * TICK_SECONDS >= this.scene.seconds;
  }

  /** Starts a scene from its beginning. */
  reset(scene = this.scene): void {
    if (scene !== this.scene) this.before = this.#lastWhole = [];
    this.scene = scene;
    freeMatch(this.match);
    this.#driver = new MatchDriver(this.#createMatch(), []);
    this.history = [];
    this.#seated = "";
    this.#record(0);
  }

  step(): readonly MatchEvent[] {
    const { match, timings } = this;
    const wasAtEnd = this.atEnd;
    if (this.#seated !== this.pilots.join()) {
      this.#seated = this.pilots.join();
      this.#driver.controllers = this.pilots.map((pilot, seat) => this.#controllerOf(pilot, seat));
    }
    if (this.grab) pull(match, this.grab);
    match.physics.world.profilerEnabled = true;
    const startMs = performance.now();
    this.#driver.step();
    timings.step += (performance.now() - startMs - timings.step) * TIMING_EASE;
    timings.physics += (match.physics.world.timingStep() - timings.physics) * TIMING_EASE;
    const { tick } = this.moment;
    this.history.length = this.cursor + 1;
    this.#record(tick + 1);
    if (this.atEnd && !wasAtEnd && this.history[0]!.changes === this.changes) {
      this.#lastWhole = this.history.map(({ tick, heads, contacts, events }) => ({ tick, heads, contacts, events }));
    }
    return match.events;
  }

  /** Restores a tick of the history under the current tuning, so that an edit can be compared on the same moment. */
  seek(index: number): void {
    this.cursor = clamp(index, 0, this.history.length - 1);
    restoreMatch(this.match, this.moment.saved);
    if (this.moment.changes !== this.changes) retuneMatch(this.match, this.changes);
    for (const { seat, target } of this.match.giraffes) target.set(this.moment.targets[seat]!);
    // Bots remember ticks that are now in the future, so recreate them.
    this.#seated = "";
  }

  /** Throws, and changes nothing, if a key is unknown or a value out of range. */
  retune(changes: Changes): void {
    retuneMatch(this.match, changes);
    this.changes = changes;
    this.before = this.#lastWhole;
  }

  #createMatch(): Match {
    const match = createMatch({ mode: this.scene.mode, seats: ["human", "human"], seed: 1, tuning: this.changes });
    match.view.phaseEndTick = 0;
    new MatchDriver(match, [relaxedIntent, relaxedIntent]).step();
    this.scene.stances(match).forEach((stance, seat) => placeGiraffe(match, seat, ...stance));
    match.events = [];
    match.contacts = [];
    for (const giraffe of match.giraffes) giraffe.state.headSpeed = 0;
    return match;
  }

  #controllerOf(pilot: string, seat: number): SeatController {
    if (pilot === "you") return () => clampIntent(this.#player());
    if (pilot === "still") return relaxedIntent;
    if (pilot === "script") return () => clampIntent(this.scene.script(this.moment.tick * TICK_SECONDS)[seat]!);
    return botController(createBot(pilot, seat, this.match.setup), new InputBuffer(this.match.view.tick));
  }

  #record(tick: number): void {
    const { giraffes, contacts, events } = this.match;
    const heads = giraffes.map(({ skeleton, state }) => ({
      position: { ...skeleton[HEAD]!.position },
      speed: state.headSpeed,
    }));
    const targets = giraffes.map(({ target }) => target.slice());
    this.history.push({ tick, heads, contacts, events, targets, saved: saveMatch(this.match), changes: this.changes });
    if (this.history.length > HISTORY_TICKS) this.history.shift();
    this.cursor = this.history.length - 1;
  }
}
