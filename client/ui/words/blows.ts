import {
  judgeBlow,
  type BlowFactors,
  type FactorName,
  type GreatCause,
  type WeakCause,
} from "../../../shared/protocol/blow.ts";
import type { MatchEvent } from "../../../shared/protocol/event.ts";
import type { Part } from "../../../shared/protocol/stage.ts";

const CAUSES: Readonly<Record<WeakCause | GreatCause, string>> = {
  notWoundUp: "not wound up",
  tired: "tired",
  tooClose: "too close",
  glancing: "glancing",
  wideOpen: "wide open!",
  ossicones: "ossicones first!",
  head: "on the head!",
  rump: "on the rump!",
  fullSwing: "full swing!",
};

/** Shown on the struck giraffe, where a bare "tired" would seem to describe the victim. */
const SUFFERED: Readonly<Partial<typeof CAUSES>> = {
  notWoundUp: "no wind-up in it",
  tired: "a tired blow",
  tooClose: "from too close",
  glancing: "a glancing blow",
};

export interface BlowWords {
  readonly grade: "weak" | "fair" | "great";
  /** The main cause of a weak or a great blow, and otherwise where it landed. */
  readonly cause: string;
}

export function blowWordsOf({ factors, part }: Pick<MatchEvent, "factors" | "part">, forStriker: boolean): BlowWords {
  const verdict = factors && judgeBlow(factors, part);
  if (!verdict || verdict.grade === "fair") return { grade: "fair", cause: `on the ${part}` };
  return { grade: verdict.grade, cause: (forStriker ? undefined : SUFFERED[verdict.cause]) ?? CAUSES[verdict.cause] };
}

/** What a factor stood for in one blow, in a word or two. */
export function factorLabel(name: FactorName, { weapon, defence }: BlowFactors, part: Part): string {
  switch (name) {
    case "windUp":
      return "wind-up";
    case "weapon":
      return weapon > 1 ? "ossicones" : weapon < 1 ? "with neck" : "with head";
    case "place":
      return `on ${part}`;
    case "defence":
      return defence > 1 ? "open" : defence < 1 ? "guarded" : "no guard";
    default:
      return name;
  }
}

/** A share of full poise or stamina in the HUD's points. A real loss never rounds to 0. */
export function pointsOf(share: number): number {
  return Math.max(1, Math.round(share * 100));
}
