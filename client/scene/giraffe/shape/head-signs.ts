import { lerp } from "../../../../shared/math/scalar.ts";
import { transform } from "../../../../shared/math/transform.ts";
import { vec3 } from "../../../../shared/math/vector.ts";
import type { Colour } from "../../colour.ts";
import { CROWN, FIRST_STAR, STARS, SWEAT } from "../joints.ts";
import { rigid } from "./influences.ts";
import { FINISH, frameIn, globe, ring, type MeshBuilder } from "./mesh-builder.ts";

/** Comic-strip signs, meshed about the origin and scaled to zero while hidden. */

const GOLD: Colour = [1, 0.8, 0.16];
const WATER: Colour = [0.62, 0.86, 1];
const UPRIGHT = frameIn(transform(), vec3(), 0, -Math.PI / 2);

/** 1 at each of five points round a circle, and 0 midway between them. */
function fivePoints(angle: number): number {
  return Math.acos(-Math.cos(5 * angle)) / Math.PI;
}

export function addSweatDrop(mesh: MeshBuilder): void {
  mesh.addPiece({
    frame: UPRIGHT,
    rings: 8,
    sides: 8,
    point: (along, angle) => globe(along, angle, 0.065 * (1 - 0.75 * along), undefined, 0.07),
    look: () => ({ follows: rigid(SWEAT), paint: WATER, finish: FINISH.sweat }),
  });
}

export function addStars(mesh: MeshBuilder): void {
  for (let star = 0; star < STARS; star++) {
    mesh.addPiece({
      frame: transform(),
      rings: 3,
      sides: 10,
      exactSides: true,
      point: (along, angle) => globe(along, angle, lerp(0.068, 0.135, fivePoints(angle)), undefined, 0.06),
      look: () => ({ follows: rigid(FIRST_STAR + star), paint: GOLD, finish: FINISH.star }),
    });
  }
}

export function addCrown(mesh: MeshBuilder): void {
  mesh.addPiece({
    frame: UPRIGHT,
    rings: 3,
    exactRings: true,
    sides: 20,
    exactSides: true,
    point(along, angle) {
      // Up the outside, then down the inside.
      const rise = 1 - Math.abs(2 * along - 1);
      return ring(angle, rise * lerp(0.1, 0.22, fivePoints(angle)), 0.13 + 0.05 * rise - 0.03 * along);
    },
    look: () => ({ follows: rigid(CROWN), paint: GOLD, finish: FINISH.crown }),
  });
}
