import { addScaled, set, vec3, type Vec3 } from "../../shared/math/vector.ts";
import { BODY, FIRST_VERTEBRA } from "../../shared/protocol/stage.ts";
import { framing } from "./framing.ts";
import { headOf, neckLength, type CameraSubjects } from "./shot.ts";

/** The middle of all the giraffes, at the given height. */
export function middleOf(out: Vec3, { skeletons }: CameraSubjects, height: number): Vec3 {
  set(out, 0, 0, 0);
  for (let seat = 0; seat < skeletons.length; seat++) {
    addScaled(out, out, skeletons[seat]![BODY]!.position, 1 / skeletons.length);
  }
  out.y = height;
  return out;
}

/** The heading, nearest to `yaw`, that looks square at the line along which the giraffes are most spread. */
export function broadside(middle: Vec3, { skeletons }: CameraSubjects, yaw: number): number {
  let sine = 0;
  let cosine = 0;
  for (let seat = 0; seat < skeletons.length; seat++) {
    const { position } = skeletons[seat]![BODY]!;
    const x = position.x - middle.x;
    const z = position.z - middle.z;
    // Doubled angles, so that giraffes on opposite sides agree about the line.
    sine += 2 * x * z;
    cosine += z * z - x * x;
  }
  const square = Math.atan2(sine, cosine) / 2 + Math.PI / 2;
  return square + Math.PI * Math.round((yaw - square) / Math.PI);
}

const point = vec3();

/** Reserves room under the HUD for a raised head, so that rearing or an overhead swing does not rock the camera. */
export function includeRaisedHead(subjects: CameraSubjects, seat: number, radius: number): void {
  const { x, y, z } = subjects.skeletons[seat]![FIRST_VERTEBRA]!.position;
  framing.includeUncovered(set(point, x, y + neckLength(subjects), z), radius);
}

export function includeNecks(subjects: CameraSubjects): void {
  for (let seat = 0; seat < subjects.skeletons.length; seat++) {
    framing.include(subjects.skeletons[seat]![FIRST_VERTEBRA]!.position, 0.7);
    includeRaisedHead(subjects, seat, 0.25);
    framing.includeUncovered(headOf(subjects, seat), 0.5);
  }
}

/** Every giraffe, from ossicones to hooves and tail. */
export function includeEveryone(subjects: CameraSubjects): void {
  includeNecks(subjects);
  for (let seat = 0; seat < subjects.skeletons.length; seat++) {
    const { x, z } = subjects.skeletons[seat]![BODY]!.position;
    framing.include(set(point, x, 0.3, z), 0.45);
    framing.include(set(point, x, 2.6, z), 1.7);
  }
}
