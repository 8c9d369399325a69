/** An id in the table of `shared/sim/modes/modes.ts`. */
export type Mode = string;

export const MIN_SEATS = 2;
export const MAX_SEATS = 4;

/** What the partner can be told to do in practice. */
export const DRILLS = ["stand", "guard", "swing"] as const;
export type Drill = (typeof DRILLS)[number];

/** An id in `shared/bots/registry.ts`, or of a bot that only another build knows. */
export type BotId = string;
export type SeatKind = "human" | `bot:${BotId}`;

/** The forms of those ids, in stored data. */
export const MODE_FORM = /^[\w-]{1,40}$/;
export const SEAT_KIND_FORM = /^(human|bot:[\w-]{1,40})$/;

/** Undefined for a person's seat. */
export function botIdOf(kind: SeatKind): BotId | undefined {
  return kind === "human" ? undefined : kind.slice("bot:".length);
}

/** Together with the intents, this determines a match bit for bit. */
export interface MatchSetup {
  readonly mode: Mode;
  readonly seats: readonly SeatKind[];
  /** An unsigned 32-bit integer. */
  readonly seed: number;
  /** The tunables that differ from their defaults, by name. */
  readonly tuning: Readonly<Record<string, number>>;
}
