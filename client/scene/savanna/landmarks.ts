import { wrapAngle, TURN } from "../../../shared/math/trig.ts";
import { vec3, type Vec3 } from "../../../shared/math/vector.ts";
import type { Arena } from "../../../shared/protocol/stage.ts";
import { SUN_BEARING } from "../../camera/shot.ts";
import { colour, mix } from "../colour.ts";
import { buildAcacia } from "./acacia.ts";
import { CENTRE, curve, outward, SceneryBuilder } from "./scenery-builder.ts";

const STONE = colour("#fff0d2");
const GRANITE = colour("#a9806c");
const CLAY = colour("#b9693c");
const SCRUB = colour("#8a9038");
/** No automatic camera goes further than this beyond the arena's edge, so nothing tall stands nearer. */
const CLEARING_METRES = 28;

/** Everything that stands still on the plain, out to the trees on the horizon. */
export function buildLandmarks(arena: Arena, density: number): SceneryBuilder {
  const out = new SceneryBuilder(11);
  const near = arena.radius + CLEARING_METRES;
  for (let index = 0; index < 9; index++) {
    acacia(
      out,
      SUN_BEARING + 0.42 + ((index + out.between(0, 0.5)) * TURN) / 9.6,
      near + out.between(4, 34),
      0.1 + 0.4 * density,
    );
  }
  for (let index = 0; index < 14 + 66 * density; index++) {
    const bearing = out.between(0, TURN);
    const metres = near + out.between(50, 330);
    if (metres > 190 || Math.abs(wrapAngle(bearing - SUN_BEARING)) > 0.15) acacia(out, bearing, metres, 0);
  }
  for (let index = 0; index < 14 + 86 * density; index++) {
    const size = out.between(0.7, 1.5);
    const spot = outward(CENTRE, out.between(0, TURN), near + 220 * out.between(0, 1) ** 2, size * 0.3);
    for (let part = 0; part < 2; part++) {
      const at = outward(spot, out.between(0, TURN), size * 0.7, spot.y);
      out.lump(at, vec3(size * 1.2, size * out.between(0.5, 0.8), size * 1.2), SCRUB, 6, 0.2);
    }
  }
  for (const [turn, metres] of [
    [-0.75, 150],
    [2.2, 110],
    [3.7, 170],
  ] as const) {
    kopje(out, outward(CENTRE, SUN_BEARING + turn, metres, 0));
  }
  for (const turn of [-0.5, 1.3, 2.9, 4.3])
    termiteMound(out, outward(CENTRE, SUN_BEARING + turn, near - out.between(0, 5), 0));
  for (const [turn, metres, size] of [
    [-0.3, 120, 1],
    [-0.345, 122, 0.55],
    [-0.4, 126, 0.95],
    [3, 105, 1],
    [2.95, 104, 0.6],
  ] as const) {
    elephant(out, outward(CENTRE, SUN_BEARING + turn, metres, 0), SUN_BEARING + turn + Math.PI / 2, size);
  }
  return out;
}

function acacia(out: SceneryBuilder, bearing: number, metres: number, detail: number): void {
  const height = out.between(6.5, 10.5);
  const foot = outward(CENTRE, bearing, metres, 0);
  buildAcacia(out, { foot, height, trunkRadius: height * 0.04, fork: out.between(0.3, 0.48), detail });
}

/** Pale stones that mark the arena's edge, and some pebbles inside it. */
export function buildStones(radius: number, density: number): SceneryBuilder {
  const out = new SceneryBuilder(13);
  const count = Math.round(radius * 6.4);
  for (let index = 0; index < count; index++) {
    const size = index % 4 === 0 ? out.between(0.34, 0.46) : out.between(0.17, 0.28);
    const at = outward(CENTRE, (TURN * (index + out.between(-0.15, 0.15))) / count, radius + size + 0.1, size * 0.25);
    const radii = vec3(size * out.between(1, 1.3), size * out.between(0.65, 0.9), size * out.between(1, 1.3));
    out.lump(at, radii, mix(STONE, GRANITE, out.between(0, 0.45)), density < 0.5 ? 6 : 9, 0.12);
  }
  for (let index = 0; index < 60 * density; index++) {
    const size = out.between(0.03, 0.075);
    const at = outward(CENTRE, out.between(0, TURN), radius * Math.sqrt(out.between(0.05, 1)), size * 0.2);
    out.lump(at, vec3(size * 1.3, size * 0.8, size * 1.3), mix(STONE, CLAY, out.between(0, 0.4)), 5, 0.2);
  }
  return out;
}

function kopje(out: SceneryBuilder, foot: Vec3): void {
  for (let index = 0; index < 9; index++) {
    const size = 7.5 - index * 0.6;
    const at = outward(foot, out.between(0, TURN), index * 1.9, index < 2 ? 3 + index * 4 : size * 0.3);
    out.lump(at, vec3(size, size * out.between(0.6, 0.9), size), GRANITE, 8, 0.13);
  }
}

function termiteMound(out: SceneryBuilder, foot: Vec3): void {
  out.lump(foot, vec3(1.1, 0.6, 1.1), CLAY, 7, 0.1);
  for (const height of [2.5, 1.7, 1.2]) {
    const at = outward(foot, out.between(0, TURN), (2.6 - height) * 0.5, 0);
    out.lump(at, vec3(height * 0.23, height, height * 0.23), CLAY, 7, 0.1);
  }
}

function elephant(out: SceneryBuilder, foot: Vec3, heading: number, size: number): void {
  const hide = colour("#77626a");
  const at = (ahead: number, height: number): Vec3 => outward(foot, heading, ahead * size, height * size);
  const ball = (ahead: number, height: number, radius: number): void =>
    out.lump(at(ahead, height), vec3(radius * size, radius * size, radius * size), hide, 8);
  ball(-0.7, 2.3, 1.25);
  ball(0.5, 2.4, 1.25);
  ball(1.9, 2.75, 0.85);
  for (const [hip, toe] of [
    [-1.3, -1.6],
    [-0.9, -0.7],
    [0.6, 0.4],
    [1, 1.3],
  ] as const) {
    out.limb([at(toe, 0), at(hip, 2)], 0.28 * size, 0.42 * size, hide, 4);
  }
  out.limb(curve(at(2.3, 2.8), at(3.1, 2), at(2.8, 0.6), 3), 0.4 * size, 0.12 * size, hide, 4);
}
