export const MOVES = ["hold", "lick", "leaves", "block", "dodge"] as const;
export type Move = (typeof MOVES)[number];

/** How well a bot plays. Every one has the same body and the same controls as a person. Chances are in 0..1. */
export interface Skill {
  /** How stale its picture of the other giraffes is. */
  readonly reactionSeconds: number;
  /** How fast its hand moves the aim, in full aims a second. */
  readonly handSpeed: number;
  /** The most that a swing is aimed off, as a share of a full aim. */
  readonly aimError: number;
  /** The wind-up at which it throws. */
  readonly windUp: number;
  /** The mean pause between attacks. */
  readonly pauseSeconds: number;
  /** The chance that it answers a wind-up with a block or a dodge. */
  readonly wariness: number;
  /** The chance that it takes an opening for the tongue. */
  readonly cheek: number;
  /** The chance that it picks its moment to swing, and never throws into a guard. */
  readonly cunning: number;
  /** How far one exchange moves its opinion of an answer, in 0..1. */
  readonly learning: number;
  /** The most that chance adds to the appeal of an answer, in poise. */
  readonly whim: number;
  /** What it never tries. */
  readonly barred: readonly Move[];
  /** The stamina below which it rests or eats. */
  readonly reserve: number;
  /** The chance that it answers a caress in kind. */
  readonly tenderness: number;
  /** Whether it walks round to the front of a rival who has lost track of it. */
  readonly sporting: boolean;
}
