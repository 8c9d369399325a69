import { fromHeading, setQuat } from "../../../../shared/math/rotation.ts";
import { approach, clamp, ramp } from "../../../../shared/math/scalar.ts";
import { toWorld, transform } from "../../../../shared/math/transform.ts";
import { copy, distance, set, vec3, type Vec3 } from "../../../../shared/math/vector.ts";
import type { Frame } from "../../../../shared/protocol/frame.ts";
import {
  createSkeleton,
  placeSkeleton,
  POSE_HEADING,
  POSE_TONGUE_LENGTH,
  POSE_X,
  POSE_Z,
  type Pose,
} from "../../../../shared/protocol/pose.ts";
import type { MatchSetup } from "../../../../shared/protocol/setup.ts";
import { BODY, HEAD } from "../../../../shared/protocol/stage.ts";
import type { MatchView } from "../../../../shared/protocol/view.ts";
import type { Anatomy } from "../anatomy.ts";
import { LEGS } from "../joints.ts";
import { poseHalo, poseSweat } from "./head-signs.ts";
import { Collapse, placeCollapsed } from "./collapse.ts";
import { CALM, express, type Act } from "./expression.ts";
import { FaceSide, poseJaw } from "./face.ts";
import { Gait, type Stance } from "./gait.ts";
import { poseLeg } from "./legs.ts";
import { Mood, updateMood } from "./mood.ts";
import { Posture } from "./posture.ts";
import { Tail } from "./tail.ts";
import { poseTongue } from "./tongue.ts";

/** A longer wait between pictures is animated as this long. */
const MAX_SECONDS = 0.25;
/** More than this between two pictures is a seek, or a giraffe put somewhere else. */
const JUMP_METRES = 1.2;
const JUMP_TICKS = 45;
/** How long the legs stay braced after a swing. */
const BRACE_SECONDS = 1.1;

const rival = createSkeleton();
const watched = vec3();
const ground = vec3();

function isWhole(pose: Pose): boolean {
  let sum = 0;
  for (let index = 0; index < pose.length; index++) sum += pose[index]!;
  return Number.isFinite(sum);
}

/** A hoof, or a collapsing body, has landed. `point` is reused; `strength` is in 0..1. */
export type HoofFall = (point: Vec3, strength: number) => void;

/** Turns frames into one giraffe's posture: all that the pose leaves open, from hooves to eyelids. */
export class Animator {
  /** The rig's bones as drawn, in the world: the pose, lowered by a collapse. */
  readonly skeleton = createSkeleton();
  readonly posture: Posture;
  readonly gait: Gait;
  readonly mood = new Mood();
  /** Of the tongue, stars, crown and sweat, in the order of their finishes. */
  readonly sizes = new Float32Array(4);
  onHoofFall: HoofFall | undefined;
  /** A cheer or a taunt, shown by the face, ears and tail for a moment. */
  act: Act | undefined;

  readonly #seat: number;
  readonly #stance: Stance = { root: transform(), heading: 0, splay: 0, prance: 0 };
  readonly #collapse = new Collapse();
  readonly #expression = { ...CALM };
  readonly #sides: readonly FaceSide[];
  readonly #tail = new Tail();
  #setup: MatchSetup | undefined;
  #round = 0;
  #tick = 0;
  #braced = 0;

  constructor(anatomy: Anatomy, seat: number) {
    this.#seat = seat;
    this.posture = new Posture(anatomy);
    this.gait = new Gait(anatomy);
    // Offset each giraffe's clock, so that they do not blink in unison.
    this.mood.clock = 0.5 + seat * 1.31;
    this.#sides = [new FaceSide(anatomy, 1), new FaceSide(anatomy, -1)];
  }

  update(frame: Frame, dtSeconds: number): void {
    const { posture, skeleton, mood } = this;
    const { pose, condition } = frame.view.giraffes[this.#seat]!;
    // The springs and hooves keep state, so one invalid pose would corrupt every later picture.
    if (!isWhole(pose)) return;
    const seconds = dtSeconds > 0 ? Math.min(dtSeconds, MAX_SECONDS) : 0;
    const cut = this.#noticeCut(frame, pose);

    updateMood(mood, frame, this.#seat, seconds, cut);
    if (this.act) this.act.seconds += seconds;
    express(this.#expression, mood, this.act);
    this.#collapse.update(condition, seconds, cut);
    placeCollapsed(skeleton, posture.anatomy, pose, this.#collapse);
    this.#takeStance(pose, seconds, cut);

    for (let bone = BODY; bone <= HEAD; bone++) {
      const { position, rotation } = skeleton[bone]!;
      copy(posture.joints[bone]!.position, position);
      setQuat(posture.joints[bone]!.rotation, rotation.x, rotation.y, rotation.z, rotation.w);
    }

    this.#poseLegs(seconds, cut);
    this.#tail.pose(posture, this.#expression, this.#collapse.depth, seconds, cut);
    this.#poseFace(frame.view, pose, seconds, cut);
    poseHalo(posture, mood);
    this.sizes[0] = poseTongue(posture, skeleton, pose, mood);
    this.sizes[1] = mood.dizzy;
    this.sizes[2] = mood.crowned;
    this.sizes[3] = poseSweat(posture, mood);
    posture.pack();
  }

  /** Whether this picture is discontinuous with the last, so that easing must be skipped. */
  #noticeCut({ setup, view }: Frame, pose: Pose): boolean {
    const moved = distance(set(ground, pose[POSE_X]!, 0, pose[POSE_Z]!), this.#stance.root.position);
    const skipped = Math.abs(view.tick - this.#tick) > JUMP_TICKS;
    const cut = setup !== this.#setup || view.round !== this.#round || skipped || moved > JUMP_METRES;
    this.#setup = setup;
    this.#round = view.round;
    this.#tick = view.tick;
    return cut;
  }

  #takeStance(pose: Pose, seconds: number, cut: boolean): void {
    const stance = this.#stance;
    set(stance.root.position, pose[POSE_X]!, 0, pose[POSE_Z]!);
    stance.heading = pose[POSE_HEADING]!;
    fromHeading(stance.root.rotation, stance.heading);
    const head = this.skeleton[HEAD]!.position;
    const aside =
      (head.x - pose[POSE_X]!) * Math.cos(stance.heading) - (head.z - pose[POSE_Z]!) * Math.sin(stance.heading);
    const swinging = this.mood.strain > 0.25 || Math.abs(aside) > 1.1;
    this.#braced = swinging ? BRACE_SECONDS : cut ? 0 : approach(this.#braced, 0, seconds);
    stance.splay = clamp(Number(this.#braced > 0) + 0.5 * this.mood.dizzy, 0, 1);
    stance.prance = this.mood.joy;
  }

  #poseLegs(seconds: number, cut: boolean): void {
    const collapse = this.#collapse;
    this.gait.update(this.#stance, seconds, cut);
    for (let leg = 0; leg < LEGS.length; leg++) {
      const hoof = this.gait.hooves[leg]!;
      poseLeg(this.posture, LEGS[leg]!, hoof, this.#stance, collapse);
      if (hoof.landing > 0 && collapse.depth === 0) this.onHoofFall?.(hoof.position, hoof.landing);
    }
    if (collapse.landing > 0) this.onHoofFall?.(this.#stance.root.position, collapse.landing);
  }

  #poseFace(view: MatchView, pose: Pose, seconds: number, cut: boolean): void {
    const { posture, mood } = this;
    this.#watchNearestHead(view);
    poseJaw(posture, this.#expression, mood, ramp(pose[POSE_TONGUE_LENGTH]!, 0, 0.08));
    for (let index = 0; index < this.#sides.length; index++) {
      this.#sides[index]!.poseEye(posture, this.#expression, mood, watched, cut ? Infinity : seconds);
      this.#sides[index]!.poseEar(posture, this.#expression, mood, seconds, cut);
    }
  }

  /** With nobody else standing, it looks ahead. */
  #watchNearestHead({ giraffes }: MatchView): void {
    const head = this.skeleton[HEAD]!;
    toWorld(watched, head, set(watched, 0, 0, 10));
    let nearest = Infinity;
    for (let seat = 0; seat < giraffes.length; seat++) {
      if (seat === this.#seat || giraffes[seat]!.condition !== "standing") continue;
      const { position } = placeSkeleton(rival, this.posture.anatomy.rig, giraffes[seat]!.pose, HEAD)[HEAD]!;
      const gap = distance(position, head.position);
      if (gap < nearest) copy(watched, position);
      nearest = Math.min(nearest, gap);
    }
  }
}
