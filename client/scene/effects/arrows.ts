import { lerp, ramp } from "../../../shared/math/scalar.ts";
import { toWorld } from "../../../shared/math/transform.ts";
import { distance, set, subtract, vec3 } from "../../../shared/math/vector.ts";
import type { Intent } from "../../../shared/protocol/intent.ts";
import {
  createSkeleton,
  placeSkeleton,
  POSE_TONGUE_LENGTH,
  restPose,
  tongueTip,
} from "../../../shared/protocol/pose.ts";
import { FIRST_VERTEBRA, HEAD, VERTEBRAE } from "../../../shared/protocol/stage.ts";
import { aimPose } from "../../../shared/sim/aim.ts";
import type { Tuning } from "../../../shared/sim/tuning.ts";
import { headOf, type CameraSubjects } from "../../camera/shot.ts";
import { mix, WHITE } from "../colour.ts";
import { GOLD, SEAT_COLOURS } from "./looks.ts";
import { Sprite, type SpriteSink } from "./sprite.ts";

const CHARGED = mix(GOLD, WHITE, 0.35);
const alongNeck = vec3();

const pose = restPose();
const target = createSkeleton();
const sprite = new Sprite("chevron");

/**
 * The pose that an intent asks for, on the giraffe as drawn: a chevron for each vertebra and an arrowhead for the head.
 * They fade as the neck catches up with them, and light up from the shoulders as a swing is wound up.
 */
export function drawArrows(
  out: SpriteSink,
  subjects: CameraSubjects,
  seat: number,
  intent: Readonly<Intent>,
  tuning: Tuning,
): void {
  const giraffe = subjects.frame.view.giraffes[seat]!;
  pose.set(giraffe.pose);
  placeSkeleton(target, subjects.frame.stage.rig, aimPose(pose, intent, tuning));
  const lag = ramp(distance(target[HEAD]!.position, headOf(subjects, seat)), 0.15, 0.8);
  const presence = Math.max(lag, ramp(giraffe.windUp, 0, 0.25));

  for (let vertebra = 0; vertebra <= VERTEBRAE; vertebra++) {
    const tip = vertebra === VERTEBRAE;
    const bone = FIRST_VERTEBRA + (tip ? vertebra - 1 : vertebra);
    const charged = giraffe.windUp * (VERTEBRAE + 1) > vertebra + 0.5;
    subtract(sprite.axis, target[bone + 1]!.position, target[bone]!.position);
    alongNeck.y = tuning.vertebraLength * (tip ? 1.7 : 0.4);
    toWorld(sprite.position, target[bone]!, alongNeck);
    sprite.shape = tip ? "arrowhead" : "chevron";
    sprite.width = sprite.height = (tip ? 0.27 : 0.125 + vertebra * 0.006) * (charged ? 1.15 : 1);
    sprite.colour = charged ? CHARGED : SEAT_COLOURS[seat]!;
    sprite.alpha = lerp(tip ? 0.55 : 0.35, 1, presence);
    out.add(sprite);
  }

  if (pose[POSE_TONGUE_LENGTH]! < 0.05) return;
  tongueTip(sprite.position, target, pose);
  set(sprite.axis, 0, 0, 0);
  sprite.shape = intent.grip ? "sparkle" : "ring";
  sprite.width = sprite.height = 0.12;
  sprite.colour = WHITE;
  sprite.alpha = 0.9;
  out.add(sprite);
}
