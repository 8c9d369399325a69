import { rotate } from "../../../../shared/math/rotation.ts";
import { toWorld } from "../../../../shared/math/transform.ts";
import { TURN } from "../../../../shared/math/trig.ts";
import { addScaled, set, vec3 } from "../../../../shared/math/vector.ts";
import { HEAD } from "../../../../shared/protocol/stage.ts";
import { fromAngles } from "../curves.ts";
import { CROWN, FIRST_STAR, onSide, STARS, SWEAT } from "../joints.ts";
import type { Mood } from "./mood.ts";
import type { Posture } from "./posture.ts";

const STAR_ORBIT = 0.48;
const DROPS_PER_SECOND = 1.6;

const centre = vec3();
const offset = vec3();

/** Stars circle a dizzy head, and a crown spins over a winner's. Both stay level however the head lies. */
export function poseHalo({ joints, anatomy }: Posture, { clock }: Mood): void {
  toWorld(centre, joints[HEAD]!, set(centre, 0, anatomy.skull, anatomy.skull * 0.5));
  for (let star = 0; star < STARS; star++) {
    const angle = clock * 4 + (TURN * star) / STARS;
    const { position, rotation } = joints[FIRST_STAR + star]!;
    set(offset, Math.sin(angle), 0.62 + 0.18 * Math.sin(angle + clock * 1.5), Math.cos(angle));
    addScaled(position, centre, offset, STAR_ORBIT);
    fromAngles(rotation, angle, 0, clock * 5);
  }
  const crown = joints[CROWN]!;
  set(
    crown.position,
    centre.x,
    centre.y + anatomy.ossicone.to.y - anatomy.skull + 0.14 + 0.03 * Math.sin(clock * 5),
    centre.z,
  );
  fromAngles(crown.rotation, clock * 1.5, 0.15, 0);
}

/** A drop of sweat, or of slobber, flies from each temple. Returns their size, as a share. */
export function poseSweat({ joints, anatomy }: Posture, { clock, tired, blind }: Mood): number {
  const flight = (clock * DROPS_PER_SECOND) % 1;
  for (let index = 0; index < 2; index++) {
    const side = index === 0 ? 1 : -1;
    const { position } = joints[onSide(SWEAT, side)]!;
    set(offset, side * (anatomy.skull + 0.45 * flight), anatomy.skull * 1.3, anatomy.skull);
    addScaled(position, joints[HEAD]!.position, rotate(offset, joints[HEAD]!.rotation, offset), 1);
    position.y += flight * (0.9 - 1.1 * flight);
  }
  return Math.max(tired, blind) * Math.sqrt(Math.sin(Math.PI * flight));
}
