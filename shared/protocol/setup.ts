export const MODES = ["duel", "brawl", "browse", "tutorial", "practice"] as const;
export type Mode = (typeof MODES)[number];

/** How many giraffes each mode takes. In the tutorial and in practice, seat 0 learns and seat 1 is the partner. */
export const SEAT_COUNTS: Readonly<Record<Mode, { readonly min: number; readonly max: number }>> = {
  duel: { min: 2, max: 2 },
  brawl: { min: 3, max: 4 },
  browse: { min: 2, max: 2 },
  tutorial: { min: 2, max: 2 },
  practice: { min: 2, max: 2 },
};

/** What the partner can be told to do in practice. */
export const DRILLS = ["stand", "guard", "swing"] as const;
export type Drill = (typeof DRILLS)[number];

export const BOT_LEVELS = ["easy", "normal", "hard"] as const;
export type BotLevel = (typeof BOT_LEVELS)[number];

export const SEAT_KINDS = ["human", "bot:easy", "bot:normal", "bot:hard"] as const;
export type SeatKind = (typeof SEAT_KINDS)[number];

/** The level of a bot's seat; undefined for a person's. */
export function botLevelOf(kind: SeatKind): BotLevel | undefined {
  return BOT_LEVELS.find((level) => kind === `bot:${level}`);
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
