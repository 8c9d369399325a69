import { lerp, ramp } from "../../math/scalar.ts";
import { toLocal } from "../../math/transform.ts";
import { scale, set, vec3, type Vec3 } from "../../math/vector.ts";
import { worthOf, type BlowFactors } from "../../protocol/blow.ts";
import { BODY, FIRST_VERTEBRA, HEAD, type Part } from "../../protocol/stage.ts";
import { ticksIn } from "../../protocol/tick.ts";
import { isHelpless, MAX_WOUNDS } from "../../protocol/view.ts";
import { nearestOnShapes } from "../surface.ts";
import type { Tuning } from "../tuning.ts";
import type { Contact, Giraffe, Match } from "../types.ts";
import { emit } from "./events.ts";
import { isGuarding, isOpen } from "./guard.ts";
import { defeat, takePoise } from "./poise.ts";
import { isStanding } from "./rivals.ts";
import { staminaFactor } from "./stamina.ts";
import { daze, endSwing, spoil, stumble } from "./swing.ts";

/** The lowest vertebra that can strike. */
const FIRST_STRIKING_BONE = FIRST_VERTEBRA + 1;
/** A swing that closes faster than LEAST_CLOSING (m/s) scores with at least this share of the head's speed. */
const CARRY = 0.6;
const LEAST_CLOSING = 0.6;
/** The speed factor of the slowest contact that scores. */
const SLOWEST_WORTH = 0.55;
/** Seconds of dizziness for each full poise that a blow takes. */
const DAZE_SECONDS = 3;
/** A blow emits `betrayal` only when the bond is at least this. */
const TRUSTING_BOND = 0.2;
/** The damage that leaves the worst wound. */
const WORST_WOUND = 0.22;
const KNOCK_OUT_POWER = 0.75;
const BUMP_REST_SECONDS = 0.6;

interface Blow {
  /** Oriented so that `striker` is the attacker's part. */
  readonly contact: Contact;
  /** The original contact, on which the damage is recorded. */
  readonly source: Contact;
  readonly speed: number;
  readonly power: number;
  readonly part: Part;
  readonly blocked: boolean;
  readonly factors: BlowFactors;
  readonly damage: number;
}

/** Scores the step's contacts. All blows are computed before any is applied, so a trade favours no seat. */
export function scoreBlows(match: Match): void {
  if (match.contacts.length === 0) return;
  const blows = match.giraffes.map((giraffe) => bestBlow(match, giraffe));
  for (const blow of blows) if (blow) land(match, blow);
}

function bestBlow(match: Match, attacker: Giraffe): Blow | undefined {
  if (!isStanding(attacker)) return undefined;
  let best: Blow | undefined;
  for (const source of match.contacts) {
    const striking = source.striker.seat === attacker.seat;
    if (!striking && source.struck.seat !== attacker.seat) continue;
    if (attacker.state.spentTicks > 0) {
      // A neck that has scored must come clear before it can again.
      attacker.state.spentTicks = ticksIn(match.tuning.blowRestSeconds);
      return undefined;
    }
    // Outside a swing, only the faster side attacks, and only in a stroke.
    if (!attacker.view.swinging && !(striking && attacker.state.strokeTicks > 0)) continue;
    const blow = weigh(match, striking ? source : reversed(source), source);
    if (blow && (!best || blow.damage > best.damage)) best = blow;
  }
  return best;
}

function reversed(contact: Contact): Contact {
  return {
    ...contact,
    striker: contact.struck,
    struck: contact.striker,
    normal: scale(vec3(), contact.normal, -1),
    strikerSpeed: contact.struckSpeed,
    struckSpeed: contact.strikerSpeed,
  };
}

function weigh(match: Match, contact: Contact, source: Contact): Blow | undefined {
  const { tuning } = match;
  const attacker = match.giraffes[contact.striker.seat]!;
  const victim = match.giraffes[contact.struck.seat]!;
  // A victim that moves away softens a blow; one that moves into it adds no speed.
  const closing = contact.strikerSpeed + Math.min(0, contact.struckSpeed);
  // At close range a swing connects low on the neck, which moves slowly but has the head's momentum behind it. Such a
  // contact always scores, so that it does not count as a miss.
  const connects = attacker.view.swinging && closing > LEAST_CLOSING;
  const carried = connects ? Math.max(tuning.blowMinSpeed, attacker.state.headSpeed * CARRY) : 0;
  const speed = Math.max(closing, carried);
  if (speed < tuning.blowMinSpeed || contact.striker.bone < FIRST_STRIKING_BONE || !isStanding(victim))
    return undefined;

  // The bond counts as wind-up, which is what makes betrayal pay.
  const power = Math.max(attacker.state.swingPower, match.view.bond);
  const part = struckPart(match, contact);
  const blocked = part !== "rump" && isGuarding(victim, originOf(attacker));
  const factors = {
    // Convex, so that two half swings do less damage than one full one.
    windUp: lerp(tuning.wiggleWorth, 1, (power * (1 + power)) / 2),
    speed: lerp(SLOWEST_WORTH, 1, ramp(speed, tuning.blowMinSpeed, tuning.blowFullSpeed)),
    stamina: staminaFactor(match, attacker),
    weapon: strikeWorth(tuning, contact.striker.part),
    place: partWorth(tuning, part),
    defence: blocked ? tuning.blockWorth : isOpen(victim) ? tuning.openWorth : 1,
  };
  return { contact, source, speed, power, part, blocked, factors, damage: tuning.blowDamage * worthOf(factors) };
}

const origin = vec3();

/** Where the head was when the swing was thrown; outside a swing, where it is now. */
function originOf({ view, state, skeleton }: Giraffe): Vec3 {
  return view.swinging ? set(origin, state.swingFromX, 0, state.swingFromZ) : skeleton[HEAD]!.position;
}

const local = vec3();

function struckPart(match: Match, { struck, point }: Contact): Part {
  if (struck.bone !== BODY) return struck.bone === HEAD ? "head" : "neck";
  toLocal(local, match.giraffes[struck.seat]!.skeleton[BODY]!, point);
  return local.z < -match.tuning.torsoLength * 0.2 ? "rump" : "flank";
}

function strikeWorth(tuning: Tuning, part: Part): number {
  return part === "ossicone" ? tuning.ossiconeStrike : part === "neck" ? tuning.neckStrike : 1;
}

function partWorth(tuning: Tuning, part: Part): number {
  if (part === "head") return tuning.headWorth;
  return part === "neck" ? tuning.neckWorth : part === "rump" ? tuning.rumpWorth : 1;
}

function land(match: Match, blow: Blow): void {
  const { tuning, view } = match;
  const { contact, speed, part } = blow;
  const attacker = match.giraffes[contact.striker.seat]!;
  const victim = match.giraffes[contact.struck.seat]!;
  const damage = Math.min(1, blow.damage);
  const detail = { target: victim.seat, part, point: contact.point, normal: contact.normal, speed, amount: damage };
  attacker.state.spentTicks = ticksIn(tuning.blowRestSeconds);
  attacker.state.strokeTicks = 0;

  if (match.rules.stakes === "none") {
    if (attacker.state.bumpTicks === 0) emit(match, "bump", attacker, { ...detail, amount: 0 });
    attacker.state.bumpTicks = ticksIn(BUMP_REST_SECONDS);
    return endSwing(attacker);
  }

  blow.source.damage += damage;
  emit(match, blow.blocked ? "block" : "blow", attacker, { ...detail, factors: blow.factors });
  if (view.bond >= TRUSTING_BOND) emit(match, "betrayal", attacker, { target: victim.seat, amount: view.bond });
  view.bond = 0;

  if (blow.blocked) {
    if (attacker.view.swinging) victim.view.tally.blocks++;
    stumble(match, attacker);
  } else {
    endSwing(attacker);
    count(attacker, damage);
    if (damage >= tuning.hardBlow) hurt(match, attacker, victim, blow);
  }
  if (isPerfect(match, blow) && isHelpless(victim.view) && isStanding(victim)) {
    defeat(match, victim, "knockedOut");
    emit(match, "knockOut", attacker, { ...detail, amount: 1 });
  }
  takePoise(match, victim, damage, attacker);
}

function count({ view: { tally } }: Giraffe, damage: number): void {
  const percent = Math.round(damage * 100);
  tally.blows++;
  tally.damage += percent;
  tally.hardestBlow = Math.max(tally.hardestBlow, percent);
}

function hurt(match: Match, attacker: Giraffe, victim: Giraffe, { contact, damage }: Blow): void {
  spoil(match, attacker, victim);
  daze(victim, damage * DAZE_SECONDS);
  const { bone } = contact.struck;
  const point = vec3();
  nearestOnShapes(point, match.stage.rig.bones[bone]!.shapes, toLocal(local, victim.skeleton[bone]!, contact.point));
  const wound = { bone, point, severity: Math.min(1, damage / WORST_WOUND) };
  victim.view.wounds = [...victim.view.wounds.slice(1 - MAX_WOUNDS), wound];
}

function isPerfect(match: Match, { contact, speed, power, part, blocked }: Blow): boolean {
  const aimed = contact.striker.bone === HEAD && part === "head" && !blocked;
  return match.rules.stakes === "real" && aimed && power >= KNOCK_OUT_POWER && speed >= match.tuning.knockOutSpeed;
}
