import { multiply, quat, rotate } from "../../../../shared/math/rotation.ts";
import { clamp } from "../../../../shared/math/scalar.ts";
import { toWorld, type Transform } from "../../../../shared/math/transform.ts";
import { TURN } from "../../../../shared/math/trig.ts";
import { cross, set, subtract, vec3, type Vec3 } from "../../../../shared/math/vector.ts";
import type { Colour } from "../../colour.ts";
import { fromAngles, normalise } from "../curves.ts";
import { onSide } from "../joints.ts";
import type { Influences } from "./influences.ts";
import type { Surface } from "./surface-nets.ts";

/** How the shader treats a vertex. From `tongue` on, each takes its size from the animation. */
export const FINISH = { fur: 0, eye: 1, tongue: 2, star: 3, crown: 4, sweat: 5 } as const;

/** What a vertex follows and how it is coloured. Shares are in 0..1 and default to 0. */
export interface VertexStyle {
  readonly follows: Influences;
  /** Laid over the coat, by `cover`, which defaults to 1. For an eye: the direction from its centre. */
  readonly paint?: Colour;
  readonly cover?: number;
  /** How strongly the patches show. */
  readonly patches?: number;
  /** From the coat's ground colour toward the patches' colour, or, when negative, toward white. */
  readonly tan?: number;
  /** Toward the player's colour. */
  readonly accent?: number;
  readonly finish?: number;
}

/** A tube-like piece. `along` runs 0..1 toward +z, and `angle` goes round from +x to +y. */
export interface Piece {
  readonly frame: Transform;
  readonly rings: number;
  readonly sides: number;
  /** Keeps that count at every level of detail, for a shape with corners. */
  readonly exactRings?: boolean;
  readonly exactSides?: boolean;
  point(along: number, angle: number): Vec3;
  look(along: number, angle: number, inRest: Vec3): VertexStyle;
}

/** Vertex attributes in rest space: three numbers a vertex for the first two, and four for the others. */
export interface MeshData {
  readonly positions: Float32Array;
  readonly normals: Float32Array;
  readonly joints: Float32Array;
  readonly weights: Float32Array;
  /** Red, green, blue, cover. */
  readonly paints: Float32Array;
  /** Patches, tan, accent, finish. */
  readonly coats: Float32Array;
  readonly triangles: Uint32Array;
}

export function vertexPoint(out: Vec3, { positions }: MeshData, vertex: number): Vec3 {
  return set(out, positions[vertex * 3]!, positions[vertex * 3 + 1]!, positions[vertex * 3 + 2]!);
}

const UNPAINTED: Colour = [0, 0, 0];

/** Gathers every part of a giraffe into one mesh, so that it takes one draw call. */
export class MeshBuilder {
  readonly #positions: number[] = [];
  readonly #normals: number[] = [];
  readonly #joints: number[] = [];
  readonly #weights: number[] = [];
  readonly #paints: number[] = [];
  readonly #coats: number[] = [];
  readonly #triangles: number[] = [];
  /** Scales how many rings and sides a piece gets. */
  readonly fineness: number;

  constructor(fineness: number) {
    this.fineness = fineness;
  }

  get vertexCount(): number {
    return this.#positions.length / 3;
  }

  /** `look` is given each point and normal in the surface's own frame. */
  addSurface(surface: Surface, frame: Transform, look: (point: Vec3, normal: Vec3) => VertexStyle): void {
    const first = this.vertexCount;
    surface.points.forEach((point, index) => {
      const normal = surface.normals[index]!;
      this.#addVertex(toWorld(vec3(), frame, point), rotate(vec3(), frame.rotation, normal), look(point, normal));
    });
    for (const vertex of surface.triangles) this.#triangles.push(first + vertex);
  }

  addPiece(piece: Piece): void {
    const sides = piece.exactSides ? piece.sides : Math.max(4, 2 * Math.round((piece.sides * this.fineness) / 2));
    const rings = piece.exactRings ? piece.rings : Math.max(3, Math.ceil(piece.rings * this.fineness));
    const first = this.vertexCount;
    for (let row = 0; row < rings; row++) {
      const along = row / (rings - 1);
      for (let side = 0; side < sides; side++) {
        const angle = (TURN * side) / sides;
        const point = toWorld(vec3(), piece.frame, piece.point(along, angle));
        this.#addVertex(point, pieceNormal(piece, along, angle), piece.look(along, angle, point));
        const here = first + row * sides + side;
        const next = first + row * sides + ((side + 1) % sides);
        if (row > 0) this.#triangles.push(here, next, next - sides, here, next - sides, here - sides);
      }
    }
  }

  /** Adds a mirrored left copy of everything so far. */
  mirror(): void {
    const count = this.vertexCount;
    for (let at = 0; at < count * 3; at++) {
      const sign = at % 3 === 0 ? -1 : 1;
      this.#positions.push(sign * this.#positions[at]!);
      this.#normals.push(sign * this.#normals[at]!);
    }
    for (let at = 0; at < count * 4; at++) {
      this.#joints.push(onSide(this.#joints[at]!, -1));
      this.#weights.push(this.#weights[at]!);
      this.#paints.push(this.#paints[at]!);
      this.#coats.push(this.#coats[at]!);
    }
    for (let at = this.#triangles.length - 1; at >= 0; at--) this.#triangles.push(count + this.#triangles[at]!);
  }

  finish(): MeshData {
    return {
      positions: new Float32Array(this.#positions),
      normals: new Float32Array(this.#normals),
      joints: new Float32Array(this.#joints),
      weights: new Float32Array(this.#weights),
      paints: new Float32Array(this.#paints),
      coats: new Float32Array(this.#coats),
      triangles: new Uint32Array(this.#triangles),
    };
  }

  #addVertex(point: Vec3, normal: Vec3, look: VertexStyle): void {
    this.#positions.push(point.x, point.y, point.z);
    this.#normals.push(normal.x, normal.y, normal.z);
    const strongest = look.follows.toSorted((a, b) => b[1] - a[1]).slice(0, 4);
    const total = strongest.reduce((sum, [, weight]) => sum + weight, 0);
    for (let slot = 0; slot < 4; slot++) {
      this.#joints.push(strongest[slot]?.[0] ?? 0);
      this.#weights.push((strongest[slot]?.[1] ?? 0) / total);
    }
    const paint = look.paint ?? UNPAINTED;
    this.#paints.push(paint[0], paint[1], paint[2], look.paint ? (look.cover ?? 1) : 0);
    this.#coats.push(look.patches ?? 0, look.tan ?? 0, look.accent ?? 0, look.finish ?? FINISH.fur);
  }
}

function pieceNormal(piece: Piece, along: number, angle: number): Vec3 {
  // A pointed end has no tangents of its own.
  const near = clamp(along, 0.01, 0.99);
  const here = piece.point(near, angle);
  const round = subtract(vec3(), piece.point(near, angle + 0.001), here);
  const normal = cross(vec3(), round, subtract(vec3(), piece.point(near + 0.001, angle), here));
  return rotate(normal, piece.frame.rotation, normalise(normal, normal));
}

export function frameIn(parent: Transform, at: Vec3, heading: number, pitch: number, roll = 0): Transform {
  const rotation = fromAngles(quat(), heading, pitch, roll);
  return { position: toWorld(vec3(), parent, at), rotation: multiply(rotation, parent.rotation, rotation) };
}

/** A point on an ellipse about the z axis. */
export function ring(angle: number, z: number, radiusX: number, radiusY = radiusX): Vec3 {
  return vec3(Math.cos(angle) * radiusX, Math.sin(angle) * radiusY, z);
}

/** A point on an ellipsoid about the origin, from its back pole to its front one. */
export function globe(along: number, angle: number, radiusX: number, radiusY = radiusX, radiusZ = radiusX): Vec3 {
  const girth = Math.sin(Math.PI * along);
  return ring(angle, -Math.cos(Math.PI * along) * radiusZ, girth * radiusX, girth * radiusY);
}
