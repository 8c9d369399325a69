import type { Vec3 } from "../math/vector.ts";
import type { BlowFactors } from "./blow.ts";
import type { Part } from "./stage.ts";

export const EVENT_KINDS = [
  /** The countdown has ended. */
  "fight",
  /** `actor` struck `target` on `part`. `amount` is the share of full poise taken: 0.02 is a tap, 0.2 is huge. */
  "blow",
  /** `target` caught `actor`'s swing on its guard. `amount` is what still got through. */
  "block",
  /** `actor`'s wound-up swing met nothing, and cost `amount` of stamina. */
  "miss",
  /** `actor` got out of the way of `target`'s wound-up swing. */
  "dodge",
  /** `actor` felled `target` with one perfect blow to the head. */
  "knockOut",
  /** `actor` has no poise left. `target` took the last of it, or is NOBODY when keeping away did. */
  "yield",
  "timeUp",
  /** `actor` took the round; NOBODY for a draw. */
  "roundWon",
  "forfeit",
  /** `actor` has run out of stamina. */
  "exhausted",
  /** `actor`'s tongue took hold of `target`'s `part`, or of a branch. */
  "hold",
  /** `target` tore free of `actor`'s tongue. */
  "holdBroken",
  /** `actor` spoiled `target`'s wind-up. */
  "spoil",
  /** `actor` licked `target`'s eye. */
  "eyeLick",
  /** `actor` groomed `target` with the tongue. */
  "groom",
  /** `actor` and `target` began a slow, mutual touch. */
  "caress",
  /** `actor` struck `target`, which reset a bond of `amount`. */
  "betrayal",
  "affection",
  /** `actor` ate a leaf. `amount` is its worth in `browse`. */
  "pluck",
  /** The tutorial's pupil has passed a lesson. */
  "lesson",
  /** `actor` and `target` knocked together harmlessly. */
  "bump",
  /** `actor`'s tongue grabbed `target` on guard, and took `amount` of full poise. It follows the `hold` event. */
  "guardBroken",
  /** `actor` and `target` had their necks locked, and are stepping apart. */
  "slip",
] as const;
export type EventKind = (typeof EVENT_KINDS)[number];

/** Stands for a seat or a branch where there is none. */
export const NOBODY = -1;

export interface MatchEvent {
  /** Counts up from 1 through a match. An event's id and tick may differ between prediction and server. */
  readonly id: number;
  readonly tick: number;
  readonly kind: EventKind;
  readonly actor: number;
  readonly target: number;
  readonly part: Part;
  /** In the world. */
  readonly point: Vec3;
  /** A contact's unit normal, pointing into `target`; otherwise zero. */
  readonly normal: Vec3;
  /** A contact's closing speed in m/s; otherwise 0. */
  readonly speed: number;
  /** In 0..1 unless the kind says otherwise. */
  readonly amount: number;
  /** Of a `blow` or a `block`, if they were recorded. */
  readonly factors?: BlowFactors;
}
