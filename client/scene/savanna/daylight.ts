import { clamp, ramp } from "../../../shared/math/scalar.ts";
import { addScaled, dot, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import { SUN_BEARING } from "../../camera/shot.ts";
import { colour, glsl, mix, tint, type Colour } from "../colour.ts";

export function direction(bearing: number, elevation: number): Vec3 {
  return vec3(Math.sin(bearing) * Math.cos(elevation), Math.sin(elevation), Math.cos(bearing) * Math.cos(elevation));
}

/** The light comes from higher than the disc is drawn; otherwise shadows would run far out of the picture. */
export const TO_SUN = direction(SUN_BEARING, 0.36);
export const SUN_DISC_ELEVATION = 0.135;

/** Moves a point to where its shadow falls. */
export function castOnGround(point: Vec3): Vec3 {
  return addScaled(point, point, TO_SUN, -Math.max(0, point.y) / TO_SUN.y);
}

export const SUNLIGHT: Colour = [1, 0.84, 0.62];
/** What shade multiplies a sunlit colour by: only the violet sky lights it. */
export const SHADE: Colour = [0.62, 0.54, 0.68];

export const HAZE_AWAY = colour("#e9b597");
const HAZE_SUNWARD = colour("#ffcd7d");

type Gradient = readonly (readonly [elevation: number, Colour])[];

const SKY_AWAY: Gradient = [
  [0, HAZE_AWAY],
  [0.06, colour("#f6bd9c")],
  [0.16, colour("#dfa9a9")],
  [0.32, colour("#949bbd")],
  [0.6, colour("#5a7fb0")],
  [1.6, colour("#3d5f98")],
];
const SKY_SUNWARD: Gradient = [
  [0, HAZE_SUNWARD],
  [0.05, colour("#ffd27a")],
  [0.16, colour("#ffb562")],
  [0.32, colour("#ee9470")],
  [0.6, colour("#9583a8")],
  [1.6, colour("#3d5f98")],
];
const GLOW = colour("#fff0b8");

function sample(gradient: Gradient, elevation: number): Colour {
  const next = gradient.findIndex(([at], index) => index > 0 && at >= elevation);
  const [low, below] = gradient[next - 1]!;
  const [high, above] = gradient[next]!;
  return mix(below, above, ramp(elevation, low, high));
}

/** 1 toward the sun, 0 away from it. */
export function sunward(bearing: number): number {
  return (0.5 + 0.5 * Math.cos(bearing - SUN_BEARING)) ** 2;
}

/** `sunward` and the horizon's colour again, for shaders: distant land must fade to exactly the sky's colour. */
export const HAZE_GLSL = `
vec3 hazeToward(vec2 heading) {
  float facing = 0.5 + 0.5 * dot(heading, vec2(${Math.sin(SUN_BEARING)}, ${Math.cos(SUN_BEARING)}));
  return mix(${glsl(HAZE_AWAY)}, ${glsl(HAZE_SUNWARD)}, facing * facing);
}`;

export function skyColour(bearing: number, elevation: number): Colour {
  const base = mix(sample(SKY_AWAY, elevation), sample(SKY_SUNWARD, elevation), sunward(bearing));
  const angle = Math.acos(clamp(dot(direction(bearing, elevation), direction(SUN_BEARING, SUN_DISC_ELEVATION)), -1, 1));
  return mix(base, GLOW, 0.85 * Math.exp(-angle / 0.15) * ramp(elevation, 0, 0.05));
}

/** The sun never moves, so scenery is lit once, as it is built. */
export function lit(base: Colour, normal: Vec3): Colour {
  const shaded = mix(tint(base, [0.5, 0.42, 0.52]), tint(base, [0.78, 0.72, 0.8]), 0.5 + 0.5 * normal.y);
  return mix(shaded, tint(base, [1.3, 1.12, 0.84]), ramp(dot(normal, TO_SUN), -0.15, 0.65));
}
