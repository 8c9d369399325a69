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

export function createSprite(shape: ShapeName): Sprite {
  return {
    shape,
    position: vec3(),
    axis: vec3(),
    spin: 0,
    width: 0.5,
    height: 0.5,
    colour: WHITE,
    alpha: 1,
    flat: false,
  };
}

/** Takes the sprites of one picture. It copies each, so the caller may change it and add it again. */
export interface SpriteSink {
  add(sprite: Readonly<Sprite>): void;
}
