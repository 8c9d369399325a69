import { invert, multiply, quat, rotate, setQuat, type Quat } from "../../../../shared/math/rotation.ts";
import { toLocal, toWorld, transform, type Transform } from "../../../../shared/math/transform.ts";
import { subtract, vec3 } from "../../../../shared/math/vector.ts";
import type { Anatomy } from "../anatomy.ts";
import { JOINTS } from "../joints.ts";

const undo = quat();
const real = quat();
const dual = quat();
const shift = vec3();

/** Where every joint is in the world, and the dual quaternions that take the skin there from rest space. */
export class Posture {
  readonly anatomy: Anatomy;
  readonly joints: readonly Transform[] = Array.from({ length: JOINTS }, transform);
  /** For each joint, the real part and then the dual part, as x, y, z, w. */
  readonly dualQuaternions = new Float32Array(JOINTS * 8);

  constructor(anatomy: Anatomy) {
    this.anatomy = anatomy;
  }

  /** Sets a joint where it rests on `parent`, turned by `bend` in its own frame. */
  attach(joint: number, parent: number, bend?: Quat): Transform {
    const { rest } = this.anatomy;
    const posed = this.joints[joint]!;
    toWorld(posed.position, this.joints[parent]!, toLocal(shift, rest[parent]!, rest[joint]!.position));
    multiply(posed.rotation, this.joints[parent]!.rotation, invert(undo, rest[parent]!.rotation));
    multiply(posed.rotation, posed.rotation, rest[joint]!.rotation);
    if (bend) multiply(posed.rotation, posed.rotation, bend);
    return posed;
  }

  pack(): void {
    for (let joint = 0; joint < JOINTS; joint++) {
      const rest = this.anatomy.rest[joint]!;
      const posed = this.joints[joint]!;
      multiply(real, posed.rotation, invert(undo, rest.rotation));
      subtract(shift, posed.position, rotate(shift, real, rest.position));
      multiply(dual, setQuat(dual, shift.x / 2, shift.y / 2, shift.z / 2, 0), real);
      this.#write(joint * 8, real);
      this.#write(joint * 8 + 4, dual);
    }
  }

  #write(at: number, part: Quat): void {
    this.dualQuaternions[at] = part.x;
    this.dualQuaternions[at + 1] = part.y;
    this.dualQuaternions[at + 2] = part.z;
    this.dualQuaternions[at + 3] = part.w;
  }
}
