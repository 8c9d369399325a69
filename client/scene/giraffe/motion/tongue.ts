import { multiply, quat, rotate, type Quat } from "../../../../shared/math/rotation.ts";
import { clamp, lerp, ramp } from "../../../../shared/math/scalar.ts";
import { toWorld, type Transform } from "../../../../shared/math/transform.ts";
import { addScaled, copy, set, vec3, type Vec3 } from "../../../../shared/math/vector.ts";
import { POSE_TONGUE_LENGTH, tongueTip, type Pose, type Skeleton } from "../../../../shared/protocol/pose.ts";
import { FIRST_TONGUE_LINK, HEAD, TONGUE_LINKS } from "../../../../shared/protocol/stage.ts";
import type { Anatomy } from "../anatomy.ts";
import { FORWARD, fromArc } from "../curves.ts";
import { FIRST_TONGUE_RING, TONGUE_RINGS } from "../joints.ts";
import type { Mood } from "./mood.ts";
import type { Posture } from "./posture.ts";

/** The last rings wind round what the tongue holds. */
const COIL_RINGS = 10;
const COIL_RADIUS = 0.085;
const COIL_ANGLE = 5;
/** Sideways, in radii for each radian, so that the tip passes the shaft. */
const COIL_PITCH = 0.18;
/** How far a lolling tongue hangs, in metres. */
const LOLL = 0.24;

/** The throat, each link's joint, and the tip. */
const path = Array.from({ length: TONGUE_LINKS + 2 }, () => vec3());
const offset = vec3();
const heading = vec3();
const arc = quat();
const weights = new Float64Array(4);
const slopes = new Float64Array(4);
/** How far the tongue being posed is out, lolling and coiled, in 0..1, and the ring at which its coil starts. */
const lay = { out: 0, loll: 0, coil: 0, lastOnPath: 0 };

/** Lays the tongue's rings along the pose's links. Returns its girth, as a share: it thins as it stretches. */
export function poseTongue(posture: Posture, bones: Skeleton, pose: Pose, mood: Mood): number {
  const { tongueLength } = posture.anatomy.rig;
  const reach = pose[POSE_TONGUE_LENGTH]!;
  const out = ramp(reach, 0, 0.12);
  const loll = Math.max(mood.tired, mood.out, 0.6 * mood.joy) * (1 - out);
  if (out + loll < 0.01) return 0;

  const coil = mood.holding * out;
  lay.out = out;
  lay.loll = loll;
  lay.coil = coil;
  lay.lastOnPath = TONGUE_RINGS - 1 - COIL_RINGS * coil;
  tracePath(posture.anatomy, bones, pose, mood);
  for (let index = 0; index < TONGUE_RINGS; index++) placeRing(posture.joints, index);
  for (let index = 0; index < TONGUE_RINGS; index++) stirRing(posture.joints, index, mood);
  return lerp(0.45, 1, Math.max(out, loll)) * lerp(1, 0.88, ramp(reach, tongueLength, 3 * tongueLength));
}

/** A retracted tongue lies behind the teeth, or hangs from the corner of the mouth. */
function tracePath({ rig, lips, skull }: Anatomy, bones: Skeleton, pose: Pose, mood: Mood): void {
  const { out, loll } = lay;
  const head = bones[HEAD]!;
  toWorld(path[0]!, head, set(offset, 0, lips.y, lips.z - 1.5 * skull));
  for (let link = 0; link <= TONGUE_LINKS; link++) {
    const point = path[link + 1]!;
    if (link < TONGUE_LINKS) copy(point, bones[FIRST_TONGUE_LINK + link]!.position);
    else tongueTip(point, bones, pose);
    const share = link / TONGUE_LINKS;
    offset.x = loll * (0.75 * skull * Math.sqrt(share) + 0.03 * share * Math.sin(mood.clock * 7) * (1 - mood.out));
    offset.y = -0.15 * skull * Math.max(out, loll) * (1 - share);
    offset.z = (out - 1) * skull * lerp(0.9 - 0.3 * share, 0.35 - 0.5 * Math.sqrt(share), loll);
    addScaled(point, point, rotate(offset, head.rotation, offset), 1);
    point.y = Math.max(rig.tongueRadius, point.y - loll * LOLL * share * share);
  }
}

function placeRing(joints: readonly Transform[], index: number): void {
  const ring = joints[FIRST_TONGUE_RING + index]!;
  const before = joints[index === 0 ? HEAD : FIRST_TONGUE_RING + index - 1]!;
  followPath(ring.position, index);
  if (index > lay.lastOnPath) {
    const end = endOfShaft(joints);
    const angle = (COIL_ANGLE * (index - lay.lastOnPath)) / COIL_RINGS;
    rotate(offset, end, set(offset, COIL_PITCH * angle, 1 - Math.cos(angle), Math.sin(angle)));
    addScaled(ring.position, ring.position, offset, COIL_RADIUS);
    rotate(heading, end, set(heading, COIL_PITCH, Math.sin(angle), Math.cos(angle)));
  }
  multiply(ring.rotation, fromArc(arc, rotate(offset, before.rotation, FORWARD), heading), before.rotation);
}

/** A free tongue ripples. One that holds quivers, and shifts so that its coil goes round the point that is held. */
function stirRing(joints: readonly Transform[], index: number, { clock }: Mood): void {
  const { out, coil, lastOnPath } = lay;
  const { position } = joints[FIRST_TONGUE_RING + index]!;
  const share = Math.min(1, index / lastOnPath);
  const ripple = lerp(0.016 * Math.sin(clock * 15 - share * 8), 0.008 * Math.sin(clock * 50), coil);
  const shift = COIL_RADIUS * coil * ramp(index, 2, lastOnPath);
  set(offset, (-shift * COIL_PITCH * COIL_ANGLE) / 2, ripple * out * Math.sin(Math.PI * share) - shift, 0);
  addScaled(position, position, rotate(offset, endOfShaft(joints), offset), 1);
}

function endOfShaft(joints: readonly Transform[]): Quat {
  return joints[FIRST_TONGUE_RING + Math.floor(lay.lastOnPath)]!.rotation;
}

/** A ring's place on a Catmull-Rom curve through the path. Leaves the curve's direction there in `heading`. */
function followPath(out: Vec3, ring: number): void {
  const last = path.length - 1;
  const place = Math.min(1, ring / lay.lastOnPath) * last;
  const span = Math.min(Math.floor(place), last - 1);
  const t = place - span;
  weights[0] = (-t * (1 - t) * (1 - t)) / 2;
  weights[1] = 1 + t * t * (1.5 * t - 2.5);
  weights[2] = t * (0.5 + t * (2 - 1.5 * t));
  weights[3] = (t * t * (t - 1)) / 2;
  slopes[0] = t * (2 - 1.5 * t) - 0.5;
  slopes[1] = t * (4.5 * t - 5);
  slopes[2] = 0.5 + t * (4 - 4.5 * t);
  slopes[3] = t * (1.5 * t - 1);
  set(out, 0, 0, 0);
  set(heading, 0, 0, 0);
  for (let near = 0; near < 4; near++) {
    const point = path[clamp(span + near - 1, 0, last)]!;
    addScaled(out, out, point, weights[near]!);
    addScaled(heading, heading, point, slopes[near]!);
  }
}
