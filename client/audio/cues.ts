import { NOBODY, type EventKind, type MatchEvent } from "../../shared/protocol/event.ts";
import type { MatchView } from "../../shared/protocol/view.ts";
import * as impacts from "./patches/impacts.ts";
import * as stings from "./patches/stings.ts";
import * as tongue from "./patches/tongue.ts";
import type { Patch } from "./synth.ts";

const POSITIONAL_CUES: Partial<Record<EventKind, (event: MatchEvent) => Patch>> = {
  blow: ({ part, amount }) => impacts.thud(part, amount),
  block: () => impacts.BLOCK,
  guardBroken: () => impacts.GUARD_BROKEN,
  slip: () => impacts.SLIP,
  bump: ({ speed }) => impacts.bump(speed),
  miss: () => impacts.MISS,
  dodge: () => impacts.DODGE,
  spoil: () => impacts.SPOIL,
  exhausted: () => impacts.PANTING,
  hold: () => tongue.HOLD,
  holdBroken: () => tongue.HOLD_BROKEN,
  eyeLick: () => tongue.EYE_LICK,
  groom: () => tongue.GROOM,
  pluck: () => tongue.PLUCK,
};

/** Musical cues, played at a fixed pitch and centred. */
const MUSIC_CUES: Partial<Record<EventKind, Patch>> = {
  fight: stings.FIGHT,
  timeUp: stings.TIME_UP,
  knockOut: impacts.KNOCK_OUT,
  yield: impacts.COLLAPSE,
  caress: stings.CARESS,
  betrayal: stings.BETRAYAL,
  lesson: stings.LESSON,
};

export function positionalCue(event: MatchEvent): Patch | undefined {
  return POSITIONAL_CUES[event.kind]?.(event);
}

export function musicCue(
  { kind, actor }: MatchEvent,
  { phase }: MatchView,
  localSeats: readonly number[],
): Patch | undefined {
  if (kind !== "roundWon") return MUSIC_CUES[kind];
  if (phase === "finished") return undefined;
  if (actor === NOBODY) return stings.DRAW;
  return localSeats.length === 0 || localSeats.includes(actor) ? stings.ROUND_WON : stings.ROUND_LOST;
}

/** The cue for a match's end, from the local players' side. A spectator hears the winner's. */
export function endingCue({ ending, giraffes }: MatchView, localSeats: readonly number[]): Patch {
  if (ending === "affection") return stings.AFFECTION;
  if (ending === "draw") return stings.DRAW;
  const cheered = giraffes.some(({ won }, seat) => won && (localSeats.length === 0 || localSeats.includes(seat)));
  return cheered ? stings.VICTORY : stings.DEFEAT;
}
