import { TICK_MS } from "../../shared/protocol/tick.ts";

/** The load is a mean over about this many passes of the ticker. */
const MEMORY_PASSES = 60;
/** One pass that the system held up says little. */
const LONGEST_PASS = 1.5;
/** The share of a tick that one more match is expected to take, and the most that it might on a slow core. */
const USUAL_COST = 0.014;
const WORST_COST = 0.03;
/** Matches that are already admitted, and rematches, may start up to this many times the limit. */
const START_MARGIN = 1.15;
/** So many run whatever is measured, or a hiccup of the machine would close an empty server. */
const ALWAYS_RUNNING = 8;

/** What a room asks of the process: nothing, a match that runs, or one that waits only for time on the core. */
export type Demand = "none" | "running" | "held";

/**
 * Decides by measured tick time whether this process can run another match. A room that waits costs nothing and is not
 * counted, so many could start at once: starting is therefore checked as well as opening.
 */
export class Capacity {
  readonly #limit: number;
  readonly #rooms = { running: new Set<object>(), held: new Set<object>() };
  /** Matches that began too lately to show in `load`. It fades as fast as they come to show. */
  #unseen = 0;
  #load = 0;

  /** `limit` is a share of a tick; 0 is none. */
  constructor(limit: number) {
    this.#limit = limit || Infinity;
  }

  /** The share of each tick that stepping the matches takes. With none running, nothing measures it. */
  get load(): number {
    return this.#rooms.running.size > 0 ? this.#load : 0;
  }

  get mayOpen(): boolean {
    const { running, held } = this.#rooms;
    return running.size < ALWAYS_RUNNING || this.load + USUAL_COST * (this.#unseen + held.size + 1) <= this.#limit;
  }

  get mayStart(): boolean {
    const expected = this.load + WORST_COST * (this.#unseen + 1);
    return this.#rooms.running.size < ALWAYS_RUNNING || expected <= this.#limit * START_MARGIN;
  }

  notePass(tookMs: number): void {
    this.#load += (Math.min(tookMs / TICK_MS, LONGEST_PASS) - this.#load) / MEMORY_PASSES;
    this.#unseen -= this.#unseen / MEMORY_PASSES;
  }

  note(room: object, demand: Demand): void {
    const { running, held } = this.#rooms;
    if (demand === "running" && !running.has(room)) this.#unseen++;
    if (demand !== "running") running.delete(room);
    if (demand !== "held") held.delete(room);
    if (demand !== "none") this.#rooms[demand].add(room);
  }
}
