import { approach, ramp } from "../../../../shared/math/scalar.ts";
import { NOBODY } from "../../../../shared/protocol/event.ts";
import type { Frame } from "../../../../shared/protocol/frame.ts";
import type { MatchView } from "../../../../shared/protocol/view.ts";
import { isFullyWound } from "../../../situation.ts";
import { ease } from "../curves.ts";

/** Per second. */
const MOOD_RATE = 9;
const WINCE_SECONDS = 0.55;
const CHEW_SECONDS = 1.8;

/** How much a giraffe shows of each state, in 0..1, eased so that no face snaps. */
export class Mood {
  strain = 0;
  /** Lags the wind-up, so that a neck's glow fades during the swing. */
  windUp = 0;
  fullyWound = 0;
  /** From -1, for a guard on its left, to 1. */
  guard = 0;
  tired = 0;
  dizzy = 0;
  blind = 0;
  love = 0;
  /** Has taken a round or the match; `crowned` is for the match alone. */
  joy = 0;
  crowned = 0;
  sad = 0;
  /** Knocked out. */
  out = 0;
  holding = 0;
  /** Just struck. */
  wince = 0;
  chewing = 0;
  /** Seconds, for everything that repeats. */
  clock = 0;
}

/** Between rounds, whoever is left standing with the most poise. */
function tookRound({ phase, giraffes }: MatchView, seat: number): boolean {
  if (phase !== "roundOver") return false;
  for (let other = 0; other < giraffes.length; other++) {
    const { condition, poise } = giraffes[other]!;
    if (other !== seat && condition === "standing" && poise >= giraffes[seat]!.poise) return false;
  }
  return true;
}

export function updateMood(mood: Mood, { view, events }: Frame, seat: number, seconds: number, cut: boolean): void {
  const giraffe = view.giraffes[seat]!;
  const standing = Number(giraffe.condition === "standing");
  const out = Number(giraffe.condition === "knockedOut");
  const smitten = view.ending === "affection";
  const inPlay = view.phase === "finished" || view.phase === "roundOver" ? 0 : standing;
  const elapsed = cut ? Infinity : seconds;
  const love = smitten ? standing : inPlay * Math.max(giraffe.caressing ? 0.45 : 0, 0.7 * view.bond);
  mood.love = ease(mood.love, love, MOOD_RATE, elapsed);
  const champion = giraffe.won && !smitten;
  mood.joy = ease(mood.joy, champion || tookRound(view, seat) ? standing : 0, MOOD_RATE, elapsed);
  mood.crowned = ease(mood.crowned, champion ? standing : 0, MOOD_RATE, elapsed);
  const beaten = view.phase === "finished" && !giraffe.won ? 1 - out : 1 - standing - out;
  mood.sad = ease(mood.sad, beaten, MOOD_RATE, elapsed);
  mood.out = ease(mood.out, out, MOOD_RATE, elapsed);
  mood.strain = ease(mood.strain, inPlay * Math.max(giraffe.windUp, giraffe.leaning ? 0.7 : 0), MOOD_RATE, elapsed);
  mood.windUp = Math.max(inPlay * giraffe.windUp, ease(mood.windUp, 0, MOOD_RATE, elapsed));
  mood.fullyWound = ease(mood.fullyWound, inPlay * Number(isFullyWound(giraffe)), 3 * MOOD_RATE, elapsed);
  mood.guard = ease(mood.guard, inPlay * giraffe.guard, 3 * MOOD_RATE, elapsed);
  mood.tired = ease(mood.tired, inPlay * ramp(giraffe.stamina, 0.35, 0.08), MOOD_RATE, elapsed);
  mood.dizzy = ease(mood.dizzy, Math.max(out, inPlay * ramp(giraffe.dizziness, 0.05, 0.4)), MOOD_RATE, elapsed);
  mood.blind = ease(mood.blind, inPlay * ramp(giraffe.blindness, 0, 0.25), 2 * MOOD_RATE, elapsed);
  const holding = giraffe.heldSeat !== NOBODY || giraffe.heldBranch !== NOBODY;
  mood.holding = ease(mood.holding, Number(holding), 2 * MOOD_RATE, elapsed);

  mood.clock += seconds;
  mood.wince = approach(mood.wince, 0, elapsed / WINCE_SECONDS);
  mood.chewing = approach(mood.chewing, 0, elapsed / CHEW_SECONDS);
  for (let index = 0; index < events.length; index++) {
    const { kind, actor, target, amount } = events[index]!;
    if ((kind === "blow" || kind === "guardBroken") && target === seat) mood.wince = Math.min(1, 0.5 + 4 * amount);
    if (kind === "holdBroken" && actor === seat) mood.wince = 0.6;
    if (kind === "pluck" && actor === seat) mood.chewing = 1;
  }
}
