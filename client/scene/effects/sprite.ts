import { vec3 } from "../../../shared/math/vector.ts";
import { WHITE } from "../colour.ts";
import type { ShapeName } from "./atlas.ts";

/**
 * One picture from the atlas, placed in the world. Sizes are metres from its centre to its edge. All sprites share one
 * hidden class, so the engine keeps their numbers unboxed.
 */
export class Sprite {
  shape: ShapeName;
  readonly position = vec3();
  /** The direction in the world that its top points along; zero stands it upright. */
  readonly axis = vec3();
  /** Clockwise, in radians. */
  spin = 0;
  width = 0.5;
  height = 0.5;
  colour = WHITE;
  alpha = 1;
  /** Lying on the ground, rather than facing the camera. */
  flat = false;

  constructor(shape: ShapeName, look?: Partial<Pick<Sprite, "colour" | "alpha" | "flat">>) {
    this.shape = shape;
    Object.assign(this, look);
  }
}

/** Takes the sprites of one picture. It copies each, so the caller may change it and add it again. */
export interface SpriteSink {
  add(sprite: Readonly<Sprite>): void;
}
