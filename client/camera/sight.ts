import { set, vec3, type Vec3 } from "../../shared/math/vector.ts";
import type { Skeleton } from "../../shared/protocol/pose.ts";
import { BODY, HEAD } from "../../shared/protocol/stage.ts";
import type { Viewpoint } from "./viewpoint.ts";

export interface Obstacle {
  readonly centre: Vec3;
  readonly radius: number;
}

/** A giraffe as a ball that holds its torso and all that its neck can reach. */
const SUBJECT = { height: 3.3, radius: 2.1 };
/** Anything this near the lens fills the picture, whether or not it covers a giraffe. */
const LENS_METRES = 3.2;

const subject = vec3();

/** Whether a ball is in front of any giraffe by more than `graceMetres`, or right at the lens. */
export function obstructs(
  { centre, radius }: Obstacle,
  view: Viewpoint,
  skeletons: readonly Skeleton[],
  graceMetres: number,
): boolean {
  const { position: eye, forward, right, up } = view;
  const x = centre.x - eye.x;
  const y = centre.y - eye.y;
  const z = centre.z - eye.z;
  const depth = x * forward.x + y * forward.y + z * forward.z;
  if (depth < -radius && !view.orthographic) return false;
  if (x * x + y * y + z * z < (radius + LENS_METRES) ** 2) return true;
  for (let seat = 0; seat < skeletons.length; seat++) {
    const body = skeletons[seat]![BODY]!.position;
    const head = skeletons[seat]![HEAD]!.position;
    set(subject, (body.x + head.x) / 2 - eye.x, SUBJECT.height - eye.y, (body.z + head.z) / 2 - eye.z);
    const subjectDepth = subject.x * forward.x + subject.y * forward.y + subject.z * forward.z;
    if (subjectDepth <= 0 || depth > subjectDepth - graceMetres) continue;
    // The subject, shrunk along the lines of sight to the obstacle's depth.
    const share = view.orthographic ? 1 : Math.max(0, depth) / subjectDepth;
    set(subject, subject.x * share - x, subject.y * share - y, subject.z * share - z);
    const across = subject.x * right.x + subject.y * right.y + subject.z * right.z;
    const upward = subject.x * up.x + subject.y * up.y + subject.z * up.z;
    if (across * across + upward * upward < (radius + SUBJECT.radius * share) ** 2) return true;
  }
  return false;
}
