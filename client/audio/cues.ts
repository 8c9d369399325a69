import { NOBODY, type EventKind, type MatchEvent } from "../../shared/protocol/event.ts";
import type { MatchView } from "../../shared/protocol/view.ts";
import {
  BLOCK,
  bump,
  COLLAPSE,
  DODGE,
  GUARD_BROKEN,
  KNOCK_OUT,
  MISS,
  PANTING,
  SLIP,
  SPOIL,
  thud,
} from "./patches/impacts.ts";
import * as stings from "./patches/stings.ts";
import { EYE_LICK, GROOM, HOLD, HOLD_BROKEN, PLUCK } from "./patches/tongue.ts";
import type { Patch } from "./synth.ts";

const POSITIONAL_CUES: Partial<Record<EventKind, (event: MatchEvent) => Patch>> = {
  blow: ({ part, amount }) => thud(part, amount),
  block: () => BLOCK,
  guardBroken: () => GUARD_BROKEN,
  slip: () => SLIP,
  bump: ({ speed }) => bump(speed),
  miss: () => MISS,
  dodge: () => DODGE,
  spoil: () => SPOIL,
  exhausted: () => PANTING,
  hold: () => HOLD,
  holdBroken: () => HOLD_BROKEN,
  eyeLick: () => EYE_LICK,
  groom: () => GROOM,
  pluck: () => PLUCK,
};

/** Musical cues, played at a fixed pitch and centred. */
const MUSIC_CUES: Partial<Record<EventKind, Patch>> = {
  fight: stings.FIGHT,
  timeUp: stings.TIME_UP,
  knockOut: KNOCK_OUT,
  yield: COLLAPSE,
  caress: stings.CARESS,
  betrayal: stings.BETRAYAL,
  lesson: stings.LESSON,
};

export function stageCue(event: MatchEvent): Patch | undefined {
  return POSITIONAL_CUES[event.kind]?.(event);
}

export function scoreCue(
  { kind, actor }: MatchEvent,
  view: MatchView,
  localSeats: readonly number[],
): Patch | undefined {
  if (kind !== "roundWon") return MUSIC_CUES[kind];
  if (view.phase === "finished") return undefined;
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
