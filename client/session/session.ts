import type { Frame } from "../../shared/protocol/frame.ts";
import type { Intent } from "../../shared/protocol/intent.ts";

/** Returns the current intent of the `player`th person at this machine. The session copies it. */
export type IntentSource = (player: number) => Readonly<Intent>;

/** A running match as the page sees it, whether it is online, local or a replay. */
export interface Session {
  /** The seat of each person at this machine; empty when only watching. */
  readonly localSeats: readonly number[];
  /** Brings the match to this `performance.now()` time. Only the picture loop calls it, once for each picture. */
  advance(nowMs: number): void;
  /** The frame that the last `advance` made; undefined before the first. It has no side effects. */
  frame(): Frame | undefined;
  /** Releases its timers, sockets and worlds. */
  close(): void;
}
