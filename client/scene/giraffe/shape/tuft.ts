import type { Transform } from "../../../../shared/math/transform.ts";
import { TURN } from "../../../../shared/math/trig.ts";
import { vec3 } from "../../../../shared/math/vector.ts";
import { frameIn, ring, type VertexStyle, type MeshBuilder } from "./mesh-builder.ts";

const OUTER_LOCKS = 5;

interface Tuft {
  /** Of the middle lock, in metres. */
  readonly length: number;
  readonly girth: number;
  /** How far the outer locks lean from it, in radians. */
  readonly fan: number;
}

/** Pointed locks of hair, growing along the frame's +z. */
export function addTuft(
  mesh: MeshBuilder,
  frame: Transform,
  { length, girth, fan }: Tuft,
  look: (along: number) => VertexStyle,
): void {
  for (let lock = 0; lock <= OUTER_LOCKS; lock++) {
    const lean = lock === 0 ? 0 : fan;
    const round = (TURN * lock) / OUTER_LOCKS;
    const reach = length * (lock === 0 ? 1 : 0.78 + 0.07 * (lock % 3));
    mesh.addPiece({
      frame: frameIn(frame, vec3(), lean * Math.cos(round), lean * Math.sin(round)),
      rings: 5,
      sides: 6,
      point: (along, angle) => ring(angle, reach * along, girth * Math.sin(Math.PI * along)),
      look,
    });
  }
}
