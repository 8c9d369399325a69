import { multiply, quat, rotate } from "../../../../shared/math/rotation.ts";
import { clamp, lerp, ramp } from "../../../../shared/math/scalar.ts";
import { toWorld } from "../../../../shared/math/transform.ts";
import { addScaled, copy, scale, set, subtract, vec3, type Vec3 } from "../../../../shared/math/vector.ts";
import { POSE_TONGUE_LENGTH, tongueTip, type Pose, type Skeleton } from "../../../../shared/protocol/pose.ts";
import { FIRST_TONGUE_LINK, HEAD, TONGUE_LINKS } from "../../../../shared/protocol/stage.ts";
import { FORWARD, fromArc } from "../curves.ts";
import { FIRST_TONGUE_RING, TONGUE_RINGS } from "../joints.ts";
import type { Mood } from "./mood.ts";
import type { Posture } from "./posture.ts";

/** The last rings wind round what the tongue holds. */
const COIL_RINGS = 6;
const COIL_RADIUS = 0.075;
const COIL_ANGLE = 5;
/** How far a lolling tongue hangs, in metres. */
const LOLL = 0.3;

/** The throat, each link's joint, and the tip. */
const path = Array.from({ length: TONGUE_LINKS + 2 }, () => vec3());
const offset = vec3();
const heading = vec3();
const arc = quat();

/** Lays the tongue's rings along the pose's links. Returns its girth, as a share: it thins as it stretches. */
export function poseTongue(posture: Posture, bones: Skeleton, pose: Pose, mood: Mood): number {
  const { rig, lips, skull } = posture.anatomy;
  const reach = pose[POSE_TONGUE_LENGTH]!;
  const out = ramp(reach, 0, 0.12);
  const loll = Math.max(mood.tired, mood.out, 0.6 * mood.joy) * (1 - out);
  const head = bones[HEAD]!;
  toWorld(path[0]!, head, set(offset, 0, lips.y, lips.z - 1.5 * skull));
  for (let link = 0; link <= TONGUE_LINKS; link++) {
    const point = path[link + 1]!;
    if (link < TONGUE_LINKS) copy(point, bones[FIRST_TONGUE_LINK + link]!.position);
    else tongueTip(point, bones, pose);
    // With nothing to do it lies behind the teeth, or hangs from the corner of the mouth.
    const share = link / TONGUE_LINKS;
    const drawnIn = (1 - out) * skull * lerp(0.9 - 0.3 * share, 0.35 - 0.5 * Math.sqrt(share), loll);
    const aside = loll * (0.75 * skull * Math.sqrt(share) + 0.03 * share * Math.sin(mood.clock * 7) * (1 - mood.out));
    addScaled(point, point, rotate(offset, head.rotation, set(offset, aside, -0.15 * skull * Math.max(out, loll) * (1 - share), -drawnIn)), 1);
    point.y = Math.max(rig.tongueRadius, point.y - loll * LOLL * share * share);
  }

  const { joints } = posture;
  const shaft = TONGUE_RINGS - COIL_RINGS;
  const coil = mood.holding * out;
  // Unless it coils, every ring is spread along the path.
  const lastOnPath = lerp(TONGUE_RINGS - 1, shaft - 1, coil);
  for (let index = 0; index < TONGUE_RINGS; index++) {
    const ring = joints[FIRST_TONGUE_RING + index]!;
    const before = index === 0 ? head : joints[FIRST_TONGUE_RING + index - 1]!;
    const share = Math.min(1, index / lastOnPath);
    const place = share * (path.length - 1);
    sample(ring.position, place);
    subtract(heading, sample(heading, place + 0.05), sample(offset, place - 0.05));
    if (index > lastOnPath) {
      const tip = joints[FIRST_TONGUE_RING + Math.floor(lastOnPath)]!.rotation;
      const angle = (COIL_ANGLE * (index - lastOnPath)) / COIL_RINGS;
      rotate(offset, tip, set(offset, 0.18 * angle, 1 - Math.cos(angle), Math.sin(angle)));
      addScaled(ring.position, ring.position, offset, COIL_RADIUS);
      rotate(heading, tip, set(heading, 0.18, Math.sin(angle), Math.cos(angle)));
    }
    multiply(ring.rotation, fromArc(arc, rotate(offset, before.rotation, FORWARD), heading), before.rotation);
    const ripple = lerp(0.016 * Math.sin(mood.clock * 15 - share * 8), 0.008 * Math.sin(mood.clock * 50), coil);
    addScaled(ring.position, ring.position, rotate(offset, ring.rotation, set(offset, 0, 1, 0)), ripple * out * Math.sin(Math.PI * share));
  }
  return lerp(0.6, 1, Math.max(out, loll)) * lerp(1, 0.8, ramp(reach, rig.tongueLength, 3 * rig.tongueLength));
}

/** A Catmull-Rom curve through the path; `place` counts its points. */
function sample(out: Vec3, place: number): Vec3 {
  const last = path.length - 1;
  const index = clamp(Math.floor(place), 0, last - 1);
  const t = clamp(place - index, 0, 1);
  scale(out, path[Math.max(index - 1, 0)]!, (-t * (1 - t) * (1 - t)) / 2);
  addScaled(out, out, path[index]!, 1 + t * t * (1.5 * t - 2.5));
  addScaled(out, out, path[index + 1]!, t * (0.5 + t * (2 - 1.5 * t)));
  return addScaled(out, out, path[Math.min(index + 2, last)]!, (t * t * (t - 1)) / 2);
}
