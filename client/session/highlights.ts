import { NOBODY, type EventKind, type MatchEvent } from "../../shared/protocol/event.ts";
import { MAX_EVENTS_A_TICK } from "../../shared/protocol/replay/limits.ts";
import { sampleIndexAt, viewOfSample, type Replay } from "../../shared/protocol/replay/replay.ts";
import { TICKS_PER_SECOND, ticksIn } from "../../shared/protocol/tick.ts";
import { createView } from "../../shared/protocol/view.ts";
import { modeOf } from "../../shared/sim/modes/modes.ts";
import { finishingBlowOf } from "./instant-replay.ts";

/** In the words, A stands for the actor and T for the target. */
const KINDS = {
  oneTap: { merit: 100, headline: "Knock-out!", words: "{A} fells {T} with one tap" },
  betrayal: { merit: 75, headline: "Betrayal!", words: "{A} betrays {T}" },
  affection: { merit: 70, headline: "Affection!", words: "{A} and {T} fall in love" },
  comeback: { merit: 60, headline: "Comeback!", words: "{A} comes from behind" },
  finish: { merit: 45, headline: "Down!", words: "{A} brings {T} down" },
  eyeLick: { merit: 40, headline: "Blinded!", words: "{A} licks {T} in the eye" },
  guardBroken: { merit: 30, headline: "Grabbed!", words: "{A} grabs {T} by the tongue" },
  bigBlow: { merit: 10, headline: "", words: "{A} clubs {T}" },
  mouthful: { merit: 5, headline: "Munch!", words: "{A} gets a mouthful" },
} as const;
export type HighlightKind = keyof typeof KINDS;

const FROM_EVENTS: Partial<Record<EventKind, HighlightKind>> = {
  knockOut: "oneTap",
  betrayal: "betrayal",
  affection: "affection",
  eyeLick: "eyeLick",
  guardBroken: "guardBroken",
};

/** Shares of full poise. */
const BIG_BLOW = 0.08;
const FAR_BEHIND = 0.3;
/** Closer moments are one moment. */
const APART_TICKS = ticksIn(4);
const MOST_MARKS = 8;
const MOST_OF_A_KIND = 3;
const RUN_UP_SECONDS = 3;

/** One of a match's best moments. */
export interface Highlight extends Pick<MatchEvent, "tick" | "actor" | "target"> {
  readonly kind: HighlightKind;
  readonly merit: number;
}

/** The best first. */
export function highlightsOf(replay: Replay): Highlight[] {
  const chosen: Highlight[] = [];
  for (const moment of momentsOf(replay).toSorted((a, b) => b.merit - a.merit || b.tick - a.tick)) {
    const isCrowded = chosen.some(({ tick }) => Math.abs(tick - moment.tick) < APART_TICKS);
    if (!isCrowded && chosen.filter(({ kind }) => kind === moment.kind).length < MOST_OF_A_KIND) chosen.push(moment);
  }
  return chosen.slice(0, MOST_MARKS);
}

/** Where to start playing so that the moment is seen coming. */
export function runUpSecondsOf({ tick }: Highlight): number {
  return Math.max(0, Math.floor(tick / TICKS_PER_SECOND) - RUN_UP_SECONDS);
}

export function wordsOf({ kind, actor, target }: Highlight, names: readonly string[]): string {
  return KINDS[kind].words.replace(/\{(.)\}/g, (_, who) => names[who === "A" ? actor : target] ?? "");
}

/** One word, or none. */
export function headlineOf({ kind }: Highlight): string {
  return KINDS[kind].headline;
}

function momentsOf(replay: Replay): Highlight[] {
  const { events, setup, stage } = replay;
  const view = createView(setup.seats.length, stage.arena.branches.length);
  const moments: Highlight[] = [];
  const note = (kind: HighlightKind, { tick, actor, target }: Omit<Highlight, "kind" | "merit">, bonus = 0): void =>
    void moments.push({ kind, tick, actor, target, merit: KINDS[kind].merit + bonus });
  /** By seat: the most poise by which it has trailed in this round. */
  let deficits: number[] = [];

  for (const [index, event] of events.entries()) {
    const kind = FROM_EVENTS[event.kind];
    if (kind) note(kind, event);
    if (event.kind === "pluck" && modeOf(setup.mode).isForaging) note("mouthful", event, event.amount);
    if (event.kind === "blow" && event.amount >= BIG_BLOW) note("bigBlow", event, 100 * event.amount);
    if (event.kind === "blow") {
      const poises = viewOfSample(view, replay, sampleIndexAt(replay, event.tick)).giraffes.map(({ poise }) => poise);
      deficits = poises.map((poise, seat) => Math.max(deficits[seat] ?? 0, Math.max(...poises) - poise));
    }
    if (event.kind !== "roundWon") continue;
    const blow = finishingBlowOf(
      events.slice(Math.max(0, index - MAX_EVENTS_A_TICK), index + MAX_EVENTS_A_TICK),
      event,
    );
    const deficit = deficits[event.actor] ?? 0;
    if (blow) note("finish", blow);
    if (event.actor !== NOBODY && deficit >= FAR_BEHIND) note("comeback", blow ?? event, 30 * deficit);
    deficits = [];
  }
  return moments;
}
