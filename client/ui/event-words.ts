import { NOBODY, type EventKind, type MatchEvent } from "../../shared/protocol/event.ts";
import { isolated } from "./wording.ts";

/** `harm` is for damage, `guard` for defence, `tongue` and `love` for what they say, and `plain` for the rest. */
export type Tone = "harm" | "guard" | "tongue" | "love" | "leaf" | "plain";

/** The words that pop up where something happened. */
export interface Callout {
  readonly text: string;
  /** A smaller second line. */
  readonly detail: string;
  readonly tone: Tone;
  /** From 0 for a trifle to 1 for a knock-out. */
  readonly weight: number;
}

/** A blow of this much poise is drawn at full size. */
const HUGE_BLOW = 0.25;

type Row = readonly [
  /** For the log. A stands for the actor, T for the target, P for the part and N for the amount in per cent. */
  sentence: string,
  tone?: Tone,
  weight?: number,
  text?: string,
  detail?: string,
];

/** Kinds with no call-out are told by the banner or the tutorial's prompt. */
const WORDS: Readonly<Record<EventKind, Row>> = {
  fight: ["Begin!"],
  blow: ["{A} hits {T} on the {P} for {N}.", "harm", 0, "−{N}", "{P}"],
  block: ["{T} blocks {A}.", "guard", 0.45, "Blocked!", "braced neck"],
  miss: ["{A} misses.", "plain", 0.25, "Missed", "−{N} stamina"],
  dodge: ["{A} dodges {T}.", "guard", 0.45, "Dodged!"],
  knockOut: ["{A} knocks {T} out.", "harm", 1, "Knock-out!", "a perfect blow to the head"],
  yield: ["{A} yields.", "harm", 0.6, "Yields", "no poise left"],
  timeUp: ["Time is up."],
  roundWon: ["{A} takes the round."],
  forfeit: ["{A} forfeits.", "plain", 0.5, "Forfeits"],
  exhausted: ["{A} is exhausted.", "plain", 0.35, "Exhausted", "no stamina, weak neck"],
  hold: ["{A} holds a {P} by the tongue.", "tongue", 0.4, "Held!", "by the {P}"],
  holdBroken: ["{T} tears free of {A}.", "guard", 0.35, "Torn free!"],
  spoil: ["{A} spoils the wind-up of {T}.", "tongue", 0.45, "Spoiled!", "wind-up lost"],
  eyeLick: ["{A} licks the eye of {T}.", "tongue", 0.55, "Blinded!", "a lick in the eye"],
  groom: ["{A} grooms {T}.", "love", 0.15, "Groomed"],
  caress: ["{A} and {T} caress.", "love", 0.35, "Caress", "the bond grows"],
  betrayal: ["{A} betrays {T}.", "harm", 0.7, "Betrayal!", "{N}% bond lost"],
  affection: ["It ends in affection."],
  pluck: ["{A} eats a leaf.", "leaf", 0.3, "Munch!"],
  lesson: ["Lesson passed."],
  guardBroken: ["{A} breaks the guard of {T} for {N}.", "harm", 0.6, "−{N}", "guard broken"],
  slip: ["{A} and {T} slip apart.", "plain", 0.25, "Break!", "necks locked"],
  bump: ["{A} bumps {T}.", "plain", 0, "bump"],
};

function fill(template: string, event: MatchEvent, names: readonly string[]): string {
  const name = (seat: number): string => (seat === NOBODY ? "Nobody" : isolated(names[seat] ?? ""));
  const percent = String(Math.max(1, Math.round(event.amount * 100)));
  const values: Record<string, string> = { A: name(event.actor), T: name(event.target), P: event.part, N: percent };
  return template.replace(/\{(.)\}/g, (_, key: string) => values[key]!);
}

export function sentenceOf(event: MatchEvent, names: readonly string[]): string {
  return fill(WORDS[event.kind][0], event, names);
}

export function calloutOf(event: MatchEvent, browsing: boolean): Callout | undefined {
  const [, tone, weight = 0, text = "", detail = ""] = WORDS[event.kind];
  if (!tone) return undefined;
  const callout = { tone, weight, text: fill(text, event, []), detail: fill(detail, event, []) };
  if (event.kind === "blow") return { ...callout, weight: Math.min(1, event.amount / HUGE_BLOW) };
  if (event.kind === "pluck") return { ...callout, detail: browsing ? `+${Math.round(event.amount)}` : "+ stamina" };
  if (event.kind === "yield" && event.target === NOBODY) return { ...callout, detail: "kept away too long" };
  return callout;
}
