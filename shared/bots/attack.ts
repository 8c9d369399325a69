import { nextBetween } from "../math/random.ts";
import { BODY } from "../protocol/stage.ts";
import type { Aim } from "../sim/aim.ts";
import { chance, relative, thoughtsIn, until, type Mind, type Script } from "./mind.ts";
import { aim, holdStance, range } from "./moves.ts";
import { BODY_RANGE, guardSide, headAside, isTangled, isThreatened, NECK_RANGE, SAFE_RANGE } from "./reading.ts";
import { chooseMark, IN_REACH, throwAt } from "./strike.ts";
import type { Trick } from "./tricks.ts";

const GIVE_UP_SECONDS = 4.5;
/** How long a cunning bot waits for a guard to open. */
const PATIENCE_SECONDS = 1.6;
/** A wind-up held from further off than this, in metres, would only tire it. */
const WIND_UP_RANGE = SAFE_RANGE + 1.2;

/** The shares of attacks that come in at an angle, and from overhead. */
const ANGLED_SHARE = 0.4;
const OVERHEAD_SHARE = 0.1;
/** In radians. */
const WIDEST_BEARING = 0.7;

/** Its own wind-up: below these it may still change sides, or break off for a trick. */
const UNCOMMITTED = 0.2;
const EXPENDABLE = 0.4;
/** Off its guard, and with the other's wind-up past `IMMINENT`, it throws as little as `HASTY`. */
const IMMINENT = 0.7;
const HASTY = 0.55;

/** How far aside, in metres, the other's head still counts as upright, and its body as straight ahead. */
const UPRIGHT_METRES = 0.8;
const AHEAD_METRES = 1.2;
/** The other's head aside, in metres, times its own aim, from which both necks are wound to one side. */
const SAME_SIDE = 0.4;
/** A neck already aimed this far aside winds up on that side. */
const HEAD_START = 0.3;

/** Winds up, closes in, and throws when there is something to hit. Breaks off, and says so, for a chance at a trick. */
export function* attack(mind: Mind, trick: () => Trick | undefined): Script<Trick | undefined> {
  const { skill, me, other } = mind;
  const wary = chance(mind, skill.wariness);
  const cunning = chance(mind, skill.cunning);
  const bearing = chance(mind, ANGLED_SHARE) ? nextBetween(mind.random, -WIDEST_BEARING, WIDEST_BEARING) : 0;
  let wound = chooseWindUp(mind, bearing);
  let mark = chooseMark(mind, wound);
  let patience = thoughtsIn(cunning ? PATIENCE_SECONDS : 0);
  let chosen: Trick | undefined;

  const done = yield* until(GIVE_UP_SECONDS, () => {
    const own = me.view.windUp;
    chosen = own < EXPENDABLE ? trick() : undefined;
    if (chosen || (wary && other.view.heldSeat === me.seat)) return true;

    const theirs = rivalWindUp(mind);
    if (wary && theirs > own && own < UNCOMMITTED) wound = woundTo(guardSide(mind));
    closeIn(mind, wound, bearing, own < 1 || mark.miss < IN_REACH);
    const sameSide = headAside(mind) * wound.x > SAME_SIDE;
    if (own < (wary && !sameSide && theirs > IMMINENT ? HASTY : skill.windUp)) return isTangled(mind);

    // Of two necks wound up on the same side, the first to throw is blocked.
    const guarded = sameSide && theirs > 0 && other.view.dizziness + other.view.blindness === 0;
    mark = chooseMark(mind, wound, cunning && guarded);
    return mark.miss < IN_REACH + skill.aimError && (!guarded || patience-- <= 0);
  });
  if (done && !chosen && !isTangled(mind) && me.view.windUp > 0) yield* throwAt(mind, wound, mark);
  return chosen;
}

/** Away from the other's body; failing that, where its neck already is; failing that, away from its bearing. */
function chooseWindUp(mind: Mind, bearing: number): Aim {
  const toBody = relative(mind, mind.other.skeleton[BODY]!.position).x;
  const { aimX } = mind.wish;
  const away = Math.abs(toBody) > AHEAD_METRES ? -toBody : Math.abs(aimX) > HEAD_START ? aimX : -bearing;
  const side = Math.sign(away) || (chance(mind, 0.5) ? 1 : -1);
  return chance(mind, OVERHEAD_SHARE) ? { x: 0, y: 0.9 } : woundTo(side);
}

function woundTo(side: number): Aim {
  return { x: side * 0.8, y: -0.25 };
}

/** What it sees of the other's wind-up is old news, so it allows for that. 0 when there is no threat. */
function rivalWindUp(mind: Mind): number {
  return isThreatened(mind) ? mind.other.view.windUp + mind.skill.reactionSeconds / mind.tuning.windUpSeconds : 0;
}

/** An upright neck is best hit from afar, at the top of the swing's speed; otherwise it must get in to the body. */
function closeIn(mind: Mind, wound: Aim, bearing: number, mayStayOut: boolean): void {
  holdStance(mind, mayStayOut && Math.abs(headAside(mind)) < UPRIGHT_METRES ? NECK_RANGE : BODY_RANGE, bearing);
  if (range(mind) < WIND_UP_RANGE) aim(mind, wound.x, wound.y);
  else aim(mind, 0, 0);
}
