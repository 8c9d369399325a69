import { NOBODY, type EventKind, type MatchEvent } from "../../../shared/protocol/event.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import { wasSwung } from "../../situation.ts";
import { blowWordsOf, pointsOf, type BlowWords } from "./blows.ts";
import { isolated } from "../../isolated.ts";

/**
 * Damage is `dealt` or `taken` by the one player at this machine, and otherwise `lost` by the giraffe that it names.
 * `harm` is for other bad news, `guard` for defence, `tongue` and `love` for what they say, and `plain` for the rest.
 */
type Tone = "dealt" | "taken" | "lost" | "harm" | "guard" | "tongue" | "love" | "leaf" | "plain";

/** The words that pop up when something happens. */
export interface Callout {
  /** The giraffe on whose body they appear. */
  readonly seat: number;
  /** A small first line: whose poise it was. */
  readonly owner?: string;
  readonly text: string;
  /** A small last line. */
  readonly detail: string;
  readonly grade?: BlowWords["grade"];
  readonly tone: Tone;
  /** Importance, from 0 for a minor event to 1 for a knock-out. */
  readonly weight: number;
}

/** A blow of this much poise is drawn at full size. */
const HUGE_BLOW = 0.25;

/** For the log. A stands for the actor, T for the target, P for the part and N for the amount in per cent. */
const SENTENCES: Readonly<Record<EventKind, string>> = {
  fight: "Begin!",
  blow: "{A} hits {T} on the {P} for {N}.",
  block: "{T} blocks {A}.",
  miss: "{A} misses.",
  dodge: "{A} dodges {T}.",
  knockOut: "{A} knocks {T} out.",
  yield: "{A} yields.",
  timeUp: "Time is up.",
  roundWon: "{A} takes the round.",
  forfeit: "{A} forfeits.",
  exhausted: "{A} is exhausted.",
  hold: "{A} holds a {P} by the tongue.",
  holdBroken: "{T} tears free of {A}.",
  spoil: "{A} spoils the wind-up of {T}.",
  eyeLick: "{A} licks the eye of {T}.",
  groom: "{A} grooms {T}.",
  caress: "{A} and {T} caress.",
  betrayal: "{A} betrays {T}.",
  affection: "It ends in affection.",
  pluck: "{A} eats a leaf.",
  lesson: "Lesson passed.",
  guardBroken: "{A} breaks the guard of {T} for {N}.",
  slip: "{A} and {T} slip apart.",
  bump: "{A} bumps {T}.",
};

type Row = readonly [on: "actor" | "target", tone: Tone, weight: number, text: string, detail?: string];

/** Damage has `damageCallout`. The other missing kinds are announced by the banner or the tutorial's prompt. */
const CALLOUTS: Readonly<Partial<Record<EventKind, Row>>> = {
  block: ["target", "guard", 0.45, "Blocked!"],
  miss: ["actor", "plain", 0.25, "Missed", "dizzy and open"],
  dodge: ["actor", "guard", 0.45, "Dodged!"],
  knockOut: ["target", "harm", 1, "Knock-out!", "helpless, and hit on the head"],
  yield: ["actor", "harm", 0.6, "Yields", "no poise left"],
  forfeit: ["actor", "plain", 0.5, "Forfeits"],
  exhausted: ["actor", "plain", 0.35, "Exhausted", "no guard, no grab"],
  hold: ["target", "tongue", 0.4, "Held!", "by the {P}"],
  holdBroken: ["target", "guard", 0.35, "Torn free!"],
  spoil: ["target", "tongue", 0.2, "Spoiled!", "wind-up lost"],
  eyeLick: ["target", "tongue", 0.55, "Blinded!", "a lick in the eye"],
  groom: ["target", "love", 0.15, "Groomed"],
  caress: ["actor", "love", 0.35, "Caress", "the bond grows"],
  betrayal: ["actor", "harm", 0.7, "Betrayal!", "{N}% bond lost"],
  pluck: ["actor", "leaf", 0.3, "Munch!", "+ stamina and poise"],
  slip: ["actor", "plain", 0.25, "Untangled", "locked necks slip apart"],
  bump: ["target", "plain", 0, "bump"],
};

function fill(template: string, event: MatchEvent, names: readonly string[]): string {
  const name = (seat: number): string => (seat === NOBODY ? "Nobody" : isolated(names[seat] ?? ""));
  const points = String(pointsOf(event.amount));
  const values: Record<string, string> = { A: name(event.actor), T: name(event.target), P: event.part, N: points };
  return template.replace(/\{(.)\}/g, (_, key: string) => values[key]!);
}

export function sentenceOf(event: MatchEvent, names: readonly string[]): string {
  return fill(SENTENCES[event.kind], event, names);
}

type Context = Pick<Frame, "setup" | "seats" | "events">;

/** `you` is the seat of the one player at this machine; with none or several it is undefined. */
export function calloutOf(event: MatchEvent, context: Context, you: number | undefined): Callout | undefined {
  const { kind, actor, target } = event;
  if (kind === "blow" || kind === "guardBroken") return damageCallout(event, context, you);
  const row = CALLOUTS[kind];
  if (!row) return undefined;
  // A broken guard's call-out replaces that of its hold.
  const breaks = (other: MatchEvent): boolean => other.kind === "guardBroken" && other.actor === actor;
  if ((kind === "hold" || kind === "spoil") && context.events.some(breaks)) return undefined;
  const [on, tone, weight, text, detail = ""] = row;
  const seat = event[on] === NOBODY ? actor : event[on];
  const callout = { seat, tone, weight, text, detail: fill(detail, event, []) };
  if (kind === "block" && !wasSwung(event)) return { ...callout, weight: 0 };
  if (kind === "block" && you === target) return { ...callout, detail: "now strike back" };
  if (kind === "block" && you === actor) return { ...callout, tone: "plain", text: "Blocked", detail: "by a guard" };
  if (kind === "pluck" && modeOf(context.setup.mode).isForaging)
    return { ...callout, detail: `+${Math.round(event.amount)}` };
  if (kind === "hold" && target === NOBODY) return { ...callout, text: "Got it!", detail: "" };
  if (kind === "yield" && target === NOBODY) return { ...callout, detail: "kept away too long" };
  return callout;
}

/** Shown on the giraffe that lost the poise. Only the player's own score has a plus, and every loss names its owner. */
function damageCallout(event: MatchEvent, { seats }: Context, you: number | undefined): Callout {
  const { grade, cause } = event.kind === "blow" ? blowWordsOf(event, you === event.actor) : GUARD_BROKEN;
  const points = pointsOf(event.amount);
  const common = { seat: event.target, grade, detail: cause, weight: Math.min(1, event.amount / HUGE_BLOW) };
  if (you === event.actor) return { ...common, tone: "dealt", text: `+${points}` };
  if (you !== event.target) return { ...common, tone: "lost", owner: seats[event.target]?.name, text: `−${points}` };
  return { ...common, tone: "taken", owner: "You", text: `−${points}` };
}

const GUARD_BROKEN: BlowWords = { grade: "great", cause: "guard broken!" };
