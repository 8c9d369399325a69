import { toWorld } from "../../../shared/math/transform.ts";
import { distance, vec3 } from "../../../shared/math/vector.ts";
import { MAX_WOUNDS, type Wound } from "../../../shared/protocol/view.ts";
import { HEAD } from "../../../shared/protocol/stage.ts";
import type { GiraffeShape } from "./shape/giraffe-shape.ts";
import { vertexPoint } from "./shape/mesh-builder.ts";

/** A full-sized mark would hide the face. */
const FACE_SHARE = 0.55;

const struck = vec3();
const candidate = vec3();

/** Wounds as the shader wants them: a point on the skin in rest space, and a severity. */
export class WoundMarks {
  readonly marks = new Float32Array(MAX_WOUNDS * 4);
  /** For each mark, the x and z of a level direction along the skin, and then its radius in metres. */
  readonly spreads = new Float32Array(MAX_WOUNDS * 4);
  count = 0;
  readonly #shape: GiraffeShape;
  #shown: readonly Wound[] | undefined;

  constructor(shape: GiraffeShape) {
    this.#shape = shape;
  }

  show(wounds: readonly Wound[]): void {
    if (wounds === this.#shown) return;
    const before = this.#shown;
    this.#shown = wounds;
    this.count = Math.min(wounds.length, MAX_WOUNDS);
    for (let index = 0; index < this.count; index++) {
      const wound = wounds[index]!;
      const old = before?.[index];
      // After a rollback, equal wounds arrive in a new list on every frame, so compare by value.
      if (old?.bone !== wound.bone || distance(old.point, wound.point) > 0) this.#place(index, wound);
      this.marks[index * 4 + 3] = wound.severity;
      this.spreads[index * 4 + 2] = (0.11 + 0.14 * wound.severity) * (wound.bone < HEAD ? 1 : FACE_SHARE);
    }
  }

  /** A wound is on a collider; its mark goes on the nearest skin. */
  #place(index: number, { bone, point }: Wound): void {
    const { anatomy, mesh } = this.#shape;
    toWorld(struck, anatomy.rest[Math.min(bone, HEAD)]!, point);
    let least = Infinity;
    let nearest = 0;
    for (let vertex = 0; vertex < mesh.positions.length / 3; vertex++) {
      const gap = distance(vertexPoint(candidate, mesh, vertex), struck);
      if (gap < least) nearest = vertex;
      least = Math.min(least, gap);
    }
    for (let axis = 0; axis < 3; axis++) this.marks[index * 4 + axis] = mesh.positions[nearest * 3 + axis]!;
    const bearing = Math.atan2(mesh.normals[nearest * 3]!, mesh.normals[nearest * 3 + 2]!);
    this.spreads[index * 4] = Math.cos(bearing);
    this.spreads[index * 4 + 1] = -Math.sin(bearing);
  }
}
