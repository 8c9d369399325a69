import { nextBetween, seeded } from "../../../shared/math/random.ts";
import { clamp } from "../../../shared/math/scalar.ts";
import { TURN } from "../../../shared/math/trig.ts";
import type { Vec3 } from "../../../shared/math/vector.ts";
import { colour, mix, WHITE, type Colour } from "../colour.ts";
import { castOnGround, SHADE } from "./daylight.ts";
import { Raster } from "./raster.ts";
import type { ShadowCaster } from "./scenery-builder.ts";

const STRAW = colour("#dba545");
export const EARTH = colour("#dd9660");
const PATCHES = [colour("#efc35c"), colour("#a89a3c"), colour("#c98838"), colour("#e8b44e")];
const TUSSOCKS = [colour("#f8d470"), colour("#b08a34")];
const DUST = [colour("#eeb37c"), colour("#c97a4a"), colour("#e8a56c")];
const SHADOW = mix(WHITE, SHADE, 0.68);
/** The softness of a cloud of colour. */
const CLOUD = 0.7;

/** A top-down texture of the ground, with the scenery's shadows. Its border is plain straw, and extends outward. */
export interface GroundMap {
  /** RGBA, in `side` rows. */
  readonly pixels: Uint8ClampedArray;
  readonly side: number;
  /** Metres from the centre to each side. */
  readonly reach: number;
}

type PaintAt = (x: number, z: number, index: number) => void;

export function paintGround(radius: number, casters: readonly ShadowCaster[], side: number): GroundMap {
  const reach = radius + 42;
  const ground = new Raster(side, reach, STRAW);
  const random = seeded(5);
  const between = (min: number, max: number): number => nextBetween(random, min, max);
  const scatter = (count: number, from: number, to: number, draw: PaintAt): void => {
    for (let index = 0; index < count; index++) {
      const bearing = between(0, TURN);
      const metres = Math.sqrt(between(from * from, to * to));
      draw(Math.sin(bearing) * metres, Math.cos(bearing) * metres, index);
    }
  };

  scatter(260, radius, reach - 7, (x, z, index) =>
    ground.disc(x, z, between(2, 6.5), PATCHES[index % 4]!, 0.55, CLOUD),
  );
  scatter(26, radius + 3, reach - 10, (x, z) => ground.disc(x, z, between(1.5, 3.5), EARTH, 0.8, CLOUD));
  scatter(7000, radius, reach - 12, (x, z, index) => ground.disc(x, z, between(0.08, 0.26), TUSSOCKS[index % 2]!, 0.4));
  scatter(260, radius - 0.2, radius + 0.9, (x, z) => ground.disc(x, z, between(0.3, 0.9), EARTH, 0.7));
  ground.disc(0, 0, radius + 0.3, EARTH, 1);
  scatter(90, 0, radius - 1.5, (x, z, index) => ground.disc(x, z, between(1, 3), DUST[index % 3]!, 0.45, CLOUD));
  ground.disc(0, 0, radius * 0.75, DUST[0]!, 0.6, CLOUD);
  scatter(700, 0, radius, (x, z, index) => ground.disc(x, z, between(0.05, 0.3), DUST[index % 3]!, 0.3));
  // Worn tracks around the arena.
  for (let index = 0; index < 46; index++) {
    const from = between(0, TURN);
    ground.arc(between(1.5, radius - 0.8), from, between(0.3, 1.3), between(0.05, 0.16), DUST[index % 2]!, 0.35);
  }
  ground.arc(radius - 0.1, 0, TURN, 1.1, colour("#b5633c"), 0.35);
  ground.arc(radius - 0.2, 0, TURN, 0.2, colour("#fbe6c0"), 0.85);
  ground.multiply(paintShade(casters, side, reach));
  return { pixels: ground.pixels, side, reach };
}

export function groundColour({ pixels, side, reach }: GroundMap, at: Vec3): Colour {
  const cell = (metres: number): number => clamp(Math.floor((metres / reach + 1) * 0.5 * side), 0, side - 1);
  const index = 4 * (cell(at.z) * side + cell(at.x));
  return [pixels[index]! / 255, pixels[index + 1]! / 255, pixels[index + 2]! / 255];
}

/** Apart from the ground, so that overlapping shadows are no darker than one. */
function paintShade(casters: readonly ShadowCaster[], side: number, reach: number): Raster {
  const shade = new Raster(side, reach, WHITE);
  for (const { from, to, radius } of casters) {
    const ends = [castOnGround({ ...from }), castOnGround({ ...to })] as const;
    if (ends.some(({ x, z }) => Math.hypot(x, z) + radius * 1.3 > reach - 2)) continue;
    // The higher the caster, the wider its penumbra.
    shade.shade(...ends, radius, 0.08 + to.y * 0.08, SHADOW);
  }
  return shade;
}
