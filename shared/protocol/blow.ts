/** Why a blow scored as it did. The rules report the factors; this file derives the main cause from them. */
import type { Part } from "./stage.ts";

export const FACTOR_NAMES = [
  /** How much of a swing was stored: 1 when full. */
  "windUp",
  /** How fast it arrived: 1 from full speed. */
  "speed",
  /** How fresh the striker was: 1 unless tired. */
  "stamina",
  /** What struck: 1 for the head, more for the ossicones, less for the neck. */
  "weapon",
  /** What was struck: 1 for a flank. */
  "place",
  /** 1 normally, more against an open giraffe, and far less against a guard. */
  "defence",
] as const;
export type FactorName = (typeof FACTOR_NAMES)[number];

/** Their product, times the tunable `blowDamage`, is the poise that the blow took. */
export type BlowFactors = Readonly<Record<FactorName, number>>;

export type WeakCause = "notWoundUp" | "tired" | "tooClose" | "glancing";
export type GreatCause = "wideOpen" | "ossicones" | "head" | "rump" | "fullSwing";
export type BlowVerdict =
  | { readonly grade: "weak"; readonly cause: WeakCause }
  | { readonly grade: "great"; readonly cause: GreatCause }
  | { readonly grade: "fair" };

/** Relative to a full swing of the head on a flank. */
const WEAK_BELOW = 0.6;
const GREAT_FROM = 0.95;
/** A factor this near to 1 is never named as the cause. */
const NOTABLE = 0.05;

export function worthOf(factors: BlowFactors): number {
  return FACTOR_NAMES.reduce((worth, name) => worth * factors[name], 1);
}

/** Grades a blow on `part` that was not blocked, and names the one factor that counted most. */
export function judgeBlow(factors: BlowFactors, part: Part): BlowVerdict {
  const worth = worthOf(factors);
  if (worth < WEAK_BELOW) return { grade: "weak", cause: weakCause(factors) };
  if (worth < GREAT_FROM) return { grade: "fair" };
  const { weapon, place, defence } = factors;
  const most = Math.max(weapon, place, defence);
  if (most < 1 + NOTABLE) return { grade: "great", cause: "fullSwing" };
  if (most === defence) return { grade: "great", cause: "wideOpen" };
  return { grade: "great", cause: most === weapon ? "ossicones" : part === "rump" ? "rump" : "head" };
}

function weakCause({ windUp, stamina, speed, weapon }: BlowFactors): WeakCause {
  // A neck that strikes before the head arrives is slow as well, so the two are one cause.
  const contact = speed * Math.min(1, weapon);
  // Tiredness also lowers the speed factor, so it is weighted more than its own factor.
  const tiredness = stamina * stamina;
  const least = Math.min(windUp, tiredness, contact);
  if (least === windUp) return "notWoundUp";
  if (least === tiredness) return "tired";
  return weapon < 1 - NOTABLE ? "tooClose" : "glancing";
}
