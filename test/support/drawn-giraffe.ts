import { Animator } from "../../client/scene/giraffe/motion/animator.ts";
import { giraffeShape } from "../../client/scene/giraffe/shape/giraffe-shape.ts";
import { vertexPoint } from "../../client/scene/giraffe/shape/mesh-builder.ts";
import type { GiraffeDetail } from "../../client/scene/quality.ts";
import { invert, multiply, quat, rotate } from "../../shared/math/rotation.ts";
import { addScaled, vec3, type Vec3 } from "../../shared/math/vector.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import { clampIntent, type Intent } from "../../shared/protocol/intent.ts";
import { createView } from "../../shared/protocol/view.ts";
import { aimPose } from "../../shared/sim/aim.ts";
import { buildRig } from "../../shared/sim/rig.ts";
import { resolveTuning } from "../../shared/sim/tuning.ts";

const AXES = ["x", "y", "z", "w"] as const;

/** Seat 0 of a duel, animated with no graphics. */
export function drawnGiraffe(detail: GiraffeDetail = "low", changes: Record<string, number> = {}) {
  const tuning = resolveTuning(changes);
  const rig = buildRig(tuning);
  const shape = giraffeShape(rig, detail);
  const { mesh } = shape;
  const animator = new Animator(shape.anatomy, 0);
  const view = createView(2, 0);
  view.phase = "fighting";
  const frame: Frame = {
    setup: { mode: "duel", seats: ["human", "human"], seed: 1, tuning: changes },
    stage: { rig, arena: { radius: 10, trees: [], branches: [] } },
    view,
    seats: [],
    events: [],
  };
  const giraffe = view.giraffes[0]!;

  /** Where the vertex shader puts a full-sized vertex: the same blend of the same dual quaternions. */
  function skinned(vertex: number): Vec3 {
    const packed = animator.posture.dualQuaternions;
    const real = quat(0, 0, 0, 0);
    const dual = quat(0, 0, 0, 0);
    for (let slot = vertex * 4; slot < vertex * 4 + 4; slot++) {
      const at = mesh.joints[slot]! * 8;
      const agreement = AXES.reduce((sum, axis, index) => sum + real[axis] * packed[at + index]!, 0);
      const weight = agreement < 0 ? -mesh.weights[slot]! : mesh.weights[slot]!;
      AXES.forEach((axis, index) => {
        real[axis] += weight * packed[at + index]!;
        dual[axis] += weight * packed[at + 4 + index]!;
      });
    }
    const size = Math.hypot(real.x, real.y, real.z, real.w);
    for (const axis of AXES) real[axis] /= size;
    const point = rotate(vec3(), real, vertexPoint(vec3(), mesh, vertex));
    return addScaled(point, point, multiply(dual, dual, invert(quat(), real)), 2 / size);
  }

  return {
    rig,
    shape,
    animator,
    frame,
    giraffe,
    skinned,
    joints: animator.posture.joints,
    aim: (wish: Partial<Intent>) => aimPose(giraffe.pose, clampIntent(wish), tuning),
    /** The vertices whose strongest joint passes a test. */
    verticesOf: (wanted: (joint: number) => boolean) =>
      Array.from({ length: mesh.positions.length / 3 }, (_, vertex) => vertex).filter((vertex) =>
        wanted(mesh.joints[vertex * 4]!),
      ),
    play(seconds: number, before?: (dtSeconds: number) => void, hertz = 60) {
      for (let picture = 0; picture < Math.max(1, seconds * hertz); picture++) {
        before?.(1 / hertz);
        animator.update(frame, 1 / hertz);
      }
    },
  };
}

export type DrawnGiraffe = ReturnType<typeof drawnGiraffe>;
