import { clamp, lerp, ramp } from "../../../../shared/math/scalar.ts";
import { toWorld, type Transform } from "../../../../shared/math/transform.ts";
import { wrapAngle } from "../../../../shared/math/trig.ts";
import {
  addScaled,
  copy,
  distance,
  length,
  scale,
  set,
  subtract,
  vec3,
  type Vec3,
} from "../../../../shared/math/vector.ts";
import type { Anatomy } from "../anatomy.ts";
import { smoothRamp } from "../curves.ts";
import { LEGS } from "../joints.ts";

/** When in the cycle each of LEGS lifts. A giraffe paces: both legs of one side, hind first, then the other side. */
const LIFT_PHASES = [0, 0.14, 0.5, 0.64];
/** The share of a cycle that a hoof is in the air. */
const SWING = 0.36;
/** For this share at each end of a step the hoof only rises or falls, so it never scuffs. */
const CLEAR = 0.06;
/** Metres that the body covers in a cycle, when it is going too fast for the least cadence. */
const STRIDE = 1.7;
const LEAST_CADENCE = 1.05;
/** A hoof this near its place stays put; one this far steps out of turn. In metres. */
const SETTLED = 0.07;
const OVERSTRETCHED = 1;
/** In m/s. */
const WALKING = 0.15;
/** Further than a leg can reach: the pose has jumped, as on a seek. */
const LOST = 1.6;
const FORE_SPLAY = 0.42;
const HIND_SPLAY = 0.2;

export class Hoof {
  /** The ground below the fetlock, or above it while stepping. It does not move at all while planted. */
  readonly position = vec3();
  heading = 0;
  planted = true;
  /** How far through its step, in 0..1, and how high that step is, in metres. */
  progress = 0;
  lift = 0;
  /** How hard it landed in the last update, in 0..1; 0 if it did not. */
  landing = 0;
  /** Where it would stand if the body stopped now, and how fast that place is moving. */
  readonly home = vec3();
  readonly drift = vec3();
  readonly takeOff = vec3();
  takeOffHeading = 0;
}

export interface Stance {
  /** The body's frame on the ground. */
  readonly root: Transform;
  heading: number;
  /** In 0..1: hooves wide to brace a swing, and stepping high on the spot. */
  splay: number;
  prance: number;
}

const place = vec3();
const motion = vec3();

/** Decides when each hoof steps and where to. */
export class Gait {
  readonly hooves: readonly Hoof[] = LEGS.map(() => new Hoof());
  readonly #anatomy: Anatomy;
  #phase = 0;

  constructor(anatomy: Anatomy) {
    this.#anatomy = anatomy;
  }

  update(stance: Stance, seconds: number, cut: boolean): void {
    let speed = 0;
    let lag = 0;
    for (let leg = 0; leg < LEGS.length; leg++) {
      this.#trackHome(leg, stance, seconds, cut);
      const { drift, home, position, planted } = this.hooves[leg]!;
      speed = Math.max(speed, length(drift));
      if (planted) lag = Math.max(lag, distance(home, position));
    }
    // After a sudden start the hooves lag. Speed up the whole cycle, so that they keep their order.
    const hurry = 1 + 2 * ramp(lag, 0.55, 0.75);
    const cadence = hurry * Math.max(LEAST_CADENCE + 0.6 * Math.max(stance.splay, stance.prance), speed / STRIDE);
    const advance = cadence * seconds;
    let idle = true;
    for (let leg = 0; leg < LEGS.length; leg++) {
      const hoof = this.hooves[leg]!;
      const { side, fore } = LEGS[leg]!;
      const wide = side * stance.splay * (fore ? FORE_SPLAY : HIND_SPLAY);
      addScaled(place, hoof.home, set(place, Math.cos(stance.heading), 0, -Math.sin(stance.heading)), wide);
      const error = distance(place, hoof.position);
      hoof.landing = 0;
      if (cut || error > LOST) {
        copy(hoof.position, place);
        hoof.heading = stance.heading;
        hoof.planted = true;
        continue;
      }
      const wait = (LIFT_PHASES[leg]! - this.#phase + 1) % 1;
      const due = wait < advance;
      const restless = error > SETTLED || speed > WALKING || stance.prance > 0.5;
      if (hoof.planted && seconds > 0 && ((due && restless) || error > OVERSTRETCHED)) {
        hoof.planted = false;
        hoof.progress = due ? -wait / SWING : 0;
        hoof.lift = clamp(0.07 + 0.3 * error, 0, 0.22) + stance.prance * (fore ? 0.5 : 0.15);
        copy(hoof.takeOff, hoof.position);
        hoof.takeOffHeading = hoof.heading;
      }
      idle &&= hoof.planted && !restless;
      if (!hoof.planted) swing(hoof, place, stance.heading, cadence, advance);
    }
    // Standing, the cycle waits at its start, so the first step comes at once.
    this.#phase = idle ? 0 : (this.#phase + advance) % 1;
  }

  #trackHome(leg: number, stance: Stance, seconds: number, cut: boolean): void {
    const { home, drift } = this.hooves[leg]!;
    const fetlock = this.#anatomy.rest[LEGS[leg]!.joint + 3]!.position;
    toWorld(place, stance.root, set(place, fetlock.x, 0, fetlock.z));
    if (cut) set(drift, 0, 0, 0);
    else if (seconds > 0) {
      scale(motion, subtract(motion, place, home), 1 / seconds);
      addScaled(drift, drift, subtract(motion, motion, drift), 1 - Math.exp(-14 * seconds));
    }
    copy(home, place);
  }
}

/** Aims to land as far ahead of `goal` as the hoof will be behind it when it next lifts. */
function swing(hoof: Hoof, goal: Vec3, heading: number, cadence: number, advance: number): void {
  const arrived = hoof.progress >= 1 - CLEAR;
  hoof.progress = Math.min(1, hoof.progress + advance / SWING);
  addScaled(goal, goal, hoof.drift, ((1 - hoof.progress) * SWING + (1 - SWING) / 2) / cadence);
  const share = smoothRamp(hoof.progress, CLEAR, 1 - CLEAR);
  hoof.planted = hoof.progress === 1;
  hoof.position.y = hoof.planted ? 0 : hoof.lift * Math.sin(Math.PI * hoof.progress);
  if (hoof.planted) hoof.landing = clamp(hoof.lift * 2, 0.1, 0.6);
  if (arrived) return;
  hoof.position.x = lerp(hoof.takeOff.x, goal.x, share);
  hoof.position.z = lerp(hoof.takeOff.z, goal.z, share);
  hoof.heading = hoof.takeOffHeading + wrapAngle(heading - hoof.takeOffHeading) * share;
}
