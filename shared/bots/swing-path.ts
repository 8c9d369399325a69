/** Where to throw a wind-up: the bot sweeps its neck through each throw in its mind, and sees what would meet what. */
import { hypot, lerp, ramp } from "../math/scalar.ts";
import { toWorld } from "../math/transform.ts";
import { addScaled, distance, vec3, type Vec3 } from "../math/vector.ts";
import { BODY, FIRST_VERTEBRA, HEAD } from "../protocol/stage.ts";
import type { Aim } from "../sim/aim.ts";
import { biteRange } from "../sim/bite-range.ts";
import { relative, type Mind } from "./mind.ts";
import { postureAt, STEPS } from "./reach.ts";
import { distanceIn, driftIn } from "./reading.ts";

/** An aim to throw to, and the blow that it should give, against a full swing of the head on a flank. */
export interface Throw extends Aim {
  readonly worth: number;
}

/** A ball that stands for a part of the other giraffe, in the bot's body frame. */
interface Target {
  readonly centre: Vec3;
  readonly radius: number;
  readonly worth: number;
}

/** From the throw to the blow. */
export const FLIGHT_SECONDS = 0.3;

/** For a wind-up to the right; one to the left mirrors them. */
const SIDE_THROWS: readonly Aim[] = [
  { x: -1, y: 0 },
  { x: -0.93, y: -0.37 },
  { x: -0.75, y: -0.66 },
  { x: -0.5, y: -0.86 },
  { x: -0.3, y: -0.95 },
];
const OVERHEAD_THROWS: readonly Aim[] = [-0.8, -0.5, -0.25, 0, 0.25, 0.5, 0.8].map((x) => ({
  x,
  y: -Math.sqrt(1 - x * x),
}));

/** In metres. Both are a little under life size, so that a graze does not count. */
const SKULL_RADIUS = 0.2;
const NECK_RADIUS = 0.13;
/** The other may be this many metres further off than it seems, so each throw is tried against that too. */
const DOUBT = 0.25;
/** The head is at full speed after this much of a throw, in full aims. */
const RUN_UP = 0.9;
/** Past this share of a throw the neck is slowing, and would only touch. */
const FAST_SHARE = 0.78;
/** Nearer than this to the range at which a swing bites, in metres, necks only tangle. */
const CROWDED = 0.9;

/** The steps forward, in metres, from which it considers a throw. */
const STEPS_IN = [-0.7, -0.35, 0, 0.35, 0.7, 1.05, 1.4];
/** What a metre of walking takes from the worth of a throw. */
const WALK_COST = 0.12;

/** The best throw from where it will be, or from `step` metres further forward. */
export function chooseThrow(mind: Mind, wound: Aim, step = 0): Throw {
  const targets = targetsOf(mind, step, true);
  // After a miss it trusts only a throw that would land even if the other's neck moved away.
  const further = targetsOf(mind, step - DOUBT, mind.experience.sureThrows === 0);
  const throws = wound.x === 0 ? OVERHEAD_THROWS : SIDE_THROWS.map(({ x, y }) => ({ x: x * Math.sign(wound.x), y }));
  return throws
    .map((to) => {
      const worth = sweep(mind, wound, to, targets);
      return { ...to, worth: worth && Math.sqrt(worth * sweep(mind, wound, to, further)) };
    })
    .reduce((best, next) => (next.worth > best.worth ? next : best));
}

/** Where to throw from, as metres from body to body, and what the throw would be worth. */
export function chooseSpot(mind: Mind, wound: Aim): { readonly metres: number; readonly worth: number } {
  const now = distanceIn(mind, FLIGHT_SECONDS);
  const { near, far } = biteRange(mind.tuning);
  let best = { metres: now > far ? (near + far) / 2 : near - CROWDED, worth: 0 };
  for (const step of STEPS_IN) {
    const worth = chooseThrow(mind, wound, step).worth - Math.abs(step) * WALK_COST;
    if (worth > best.worth && now - step > near - CROWDED) best = { metres: now - step, worth };
  }
  return best;
}

/** The other giraffe, where it will be when a swing thrown now arrives. */
function targetsOf(mind: Mind, step: number, wholeNeck: boolean): Target[] {
  const { other, tuning } = mind;
  const drift = driftIn(mind, FLIGHT_SECONDS);
  const target = (bone: number, at: Vec3, radius: number, worth: number): Target => {
    const centre = relative(mind, addScaled(at, toWorld(at, other.skeleton[bone]!, at), drift, 1));
    centre.z -= step;
    return { centre, radius, worth };
  };
  const { torsoHeight: height, torsoLength: length, torsoWidth: width } = tuning;
  const targets = [
    target(BODY, vec3(0, height + 0.2, length * 0.28), width / 2, 1),
    target(BODY, vec3(0, height, 0), width / 2, 1),
    target(BODY, vec3(0, height - 0.12, -length * 0.28), width / 2, tuning.rumpWorth),
  ];
  if (wholeNeck) targets.push(target(HEAD, vec3(0, 0.05, 0.15), tuning.skullRadius, tuning.headWorth));
  for (let bone = FIRST_VERTEBRA; bone < (wholeNeck ? HEAD : FIRST_VERTEBRA + 2); bone++) {
    const radius = lerp(tuning.neckBaseRadius, tuning.neckTopRadius, bone / HEAD);
    targets.push(target(bone, vec3(0, tuning.vertebraLength / 2, 0), radius, tuning.neckWorth));
  }
  return targets;
}

/** What the first contact on the way from one aim to another is worth; 0 if there is none. */
function sweep(mind: Mind, from: Aim, to: Aim, targets: readonly Target[]): number {
  const span = hypot(to.x - from.x, to.y - from.y);
  for (let travel = 1 / STEPS; travel < span * FAST_SHARE; travel += 1 / STEPS) {
    const share = travel / span;
    const { skull, upperNeck, midNeck } = postureAt(mind.reach, lerp(from.x, to.x, share), lerp(from.y, to.y, share));
    const { neckStrike } = mind.tuning;
    const worth =
      touched(targets, midNeck, NECK_RADIUS * 1.5) * neckStrike * 0.8 ||
      touched(targets, skull, SKULL_RADIUS) ||
      touched(targets, upperNeck, NECK_RADIUS * 1.5) * neckStrike;
    if (worth > 0) return worth * lerp(0.5, 1, ramp(travel, 0, RUN_UP));
  }
  return 0;
}

function touched(targets: readonly Target[], point: Vec3, radius: number): number {
  for (const { centre, radius: size, worth } of targets) {
    if (Math.abs(point.x - centre.x) < radius + size && distance(point, centre) < radius + size) return worth;
  }
  return 0;
}
