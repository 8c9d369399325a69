import { nextBetween, seeded, type Random } from "../../../shared/math/random.ts";
import { lerp } from "../../../shared/math/scalar.ts";
import { addScaled, cross, length, scale, subtract, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import type { Colour } from "../colour.ts";
import type { Geometry } from "../mesh.ts";
import { direction, lit } from "./daylight.ts";

/** A capsule that approximates a piece of scenery for its baked shadow. */
export interface ShadowCaster {
  readonly from: Vec3;
  readonly to: Vec3;
  readonly radius: number;
}

function unit(a: Vec3): Vec3 {
  return scale(a, a, 1 / length(a));
}

/** Gathers many coloured shapes into one mesh, and so into one draw call. */
export class SceneryBuilder {
  readonly casters: ShadowCaster[] = [];
  /** How far the next vertices move with the wind or a pull, in 0..1. It is stored in the colour's alpha. */
  give: (point: Vec3) => number = () => 0;
  private readonly random: Random;
  private readonly positions: number[] = [];
  private readonly colours: number[] = [];
  private readonly indices: number[] = [];

  constructor(seed: number) {
    this.random = seeded(seed);
  }

  get indexCount(): number {
    return this.indices.length;
  }

  /** Seeded, so that everyone sees the same savanna. */
  between(min: number, max: number): number {
    return nextBetween(this.random, min, max);
  }

  /** A flat shape that is seen from both sides. */
  flake(corners: readonly Vec3[], paint: (corner: number) => Colour): void {
    const first = this.positions.length / 3;
    corners.forEach((corner, index) => this.vertex(corner, paint(index)));
    for (let next = first + 2; next < first + corners.length; next++) {
      this.indices.push(first, next - 1, next, first, next, next - 1);
    }
  }

  /** A grid of cells. Its front is the side from which columns run rightward and rows upward. */
  sheet(columns: number, rows: number, at: (column: number, row: number) => readonly [Vec3, Colour]): void {
    const first = this.positions.length / 3;
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) this.vertex(...at(column, row));
    }
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const low = first + row * (columns + 1) + column;
        const high = low + columns + 1;
        this.indices.push(low, low + 1, high, low + 1, high + 1, high);
      }
    }
  }

  /** A tapering tube through some points. */
  limb(path: readonly Vec3[], fromRadius: number, toRadius: number, base: Colour, sides: number): void {
    const last = path.length - 1;
    const whole = unit(subtract(vec3(), path[last]!, path[0]!));
    const reference = cross(vec3(), whole, Math.abs(whole.y) > 0.95 ? vec3(1, 0, 0) : vec3(0, 1, 0));
    const radius = (index: number): number => lerp(fromRadius, toRadius, index / last);
    this.sheet(sides, last, (side, index) => {
      const along = subtract(vec3(), path[Math.min(index + 1, last)]!, path[Math.max(index - 1, 0)]!);
      const across = unit(cross(vec3(), reference, along));
      const angle = (2 * Math.PI * side) / sides;
      const normal = scale(vec3(), across, Math.cos(angle));
      addScaled(normal, normal, unit(cross(vec3(), across, along)), Math.sin(angle));
      return [addScaled(vec3(), path[index]!, normal, radius(index)), lit(base, normal)];
    });
    for (let index = 0; index < last; index++) {
      this.casters.push({ from: path[index]!, to: path[index + 1]!, radius: radius(index) });
    }
  }

  /** An ellipsoid, dented at random by up to `roughness` of its size. */
  lump(centre: Vec3, radii: Vec3, base: Colour, sides: number, roughness = 0): void {
    const rows = Math.max(2, Math.round(sides / 2));
    const dents = Array.from({ length: sides * (rows + 1) }, () => 1 + this.between(-roughness, roughness));
    const twist = this.between(0, Math.PI);
    this.sheet(sides, rows, (side, row) => {
      const out = direction(twist - (2 * Math.PI * side) / sides, Math.PI * (row / rows - 0.5));
      const dent = row % rows === 0 ? 1 : dents[row * sides + (side % sides)]!;
      const point = addScaled(vec3(), centre, vec3(out.x * radii.x, out.y * radii.y, out.z * radii.z), dent);
      return [point, lit(base, out)];
    });
    const radius = (radii.x + radii.z) / 2;
    const rise = vec3(0, Math.max(0, radii.y - radius * 0.35), 0);
    this.casters.push({ from: subtract(vec3(), centre, rise), to: addScaled(vec3(), centre, rise, 1), radius });
  }

  finish(): Geometry {
    const attributes = { position: new Float32Array(this.positions), paint: new Float32Array(this.colours) };
    return { attributes, indices: new Uint32Array(this.indices) };
  }

  private vertex(point: Vec3, paint: Colour): void {
    this.positions.push(point.x, point.y, point.z);
    this.colours.push(...paint, this.give(point));
  }
}

/** Points along a curve that leaves `from` toward `control` and ends at `to`. */
export function curve(from: Vec3, control: Vec3, to: Vec3, segments: number): Vec3[] {
  return Array.from({ length: segments + 1 }, (_, index) => {
    const t = index / segments;
    const point = scale(vec3(), from, (1 - t) ** 2);
    return addScaled(point, addScaled(point, point, control, 2 * t * (1 - t)), to, t * t);
  });
}

/** The point `metres` from `origin` along a heading, at the given height. */
export function outward(origin: Vec3, bearing: number, metres: number, height: number): Vec3 {
  return vec3(origin.x + Math.sin(bearing) * metres, height, origin.z + Math.cos(bearing) * metres);
}

export const CENTRE = vec3();
