import { vec3, type Vec3 } from "../../../shared/math/vector.ts";
import { WHITE, type Colour } from "../colour.ts";
import type { ShapeName } from "./atlas.ts";

/** One picture from the atlas, placed in the world. Sizes are metres from its centre to its edge. */
export interface Sprite {
  shape: ShapeName;
  readonly position: Vec3;
  /** The direction in the world that its top points along; zero stands it upright. */
  readonly axis: Vec3;
  /** Clockwise, in radians. */
  spin: number;
  width: number;
  height: number;
  colour: Colour;
  alpha: number;
  /** Lying on the ground, rather than facing the camera. */
  flat: boolean;
}

/** Every sprite is made here, so all share one hidden class and the engine keeps their numbers unboxed. */
export function createSprite(
  shape: ShapeName,
  { colour = WHITE, alpha = 1, flat = false }: Partial<Pick<Sprite, "colour" | "alpha" | "flat">> = {},
): Sprite {
  return { shape, position: vec3(), axis: vec3(), spin: 0, width: 0.5, height: 0.5, colour, alpha, flat };
}

/** Takes the sprites of one picture. It copies each, so the caller may change it and add it again. */
export interface SpriteSink {
  add(sprite: Readonly<Sprite>): void;
}
