import { TURN } from "../../../shared/math/trig.ts";
import { addScaled, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import { colour, mix, type Colour } from "../colour.ts";
import { direction, lit, TO_SUN } from "./daylight.ts";
import { curve, outward, type SceneryBuilder } from "./scenery-builder.ts";

export const BARK = colour("#8f6244");
const FOLIAGE = [colour("#6b8a34"), colour("#a8ab38")] as const;

interface Acacia {
  readonly foot: Vec3;
  readonly height: number;
  readonly trunkRadius: number;
  /** The share of the height at which the trunk divides. */
  readonly fork: number;
  /** 0 is a silhouette for the horizon; 1 is full detail. */
  readonly detail: number;
}

/** An umbrella thorn: a bare trunk that fans out under flat pads of leaves. */
export function buildAcacia(out: SceneryBuilder, { foot, height, trunkRadius, fork, detail }: Acacia): void {
  const sides = detail > 0.5 ? 8 : detail > 0 ? 5 : 3;
  const segments = detail > 0.5 ? 5 : 2;
  const spread = height * out.between(0.5, 0.62);
  const crotch = vec3(foot.x, height * fork, foot.z);
  const lean = outward(foot, out.between(0, TURN), trunkRadius * 0.9, crotch.y / 2);
  out.give = (point) => 0.35 * Math.max(0, point.y / height - fork);
  out.limb(curve(foot, lean, crotch, segments), trunkRadius * 1.1, trunkRadius * 0.7, BARK, sides);

  const boughs = detail > 0 ? 5 : 3;
  const turn = out.between(0, TURN);
  for (let bough = 0; bough < boughs; bough++) {
    const bearing = turn + (TURN * (bough + out.between(-0.2, 0.2))) / boughs;
    const reach = spread * out.between(0.5, 0.72);
    const tip = outward(foot, bearing, reach, height * out.between(0.9, 1));
    const start = vec3(crotch.x, crotch.y - trunkRadius, crotch.z);
    const path = curve(start, outward(foot, bearing, reach * 0.3, (crotch.y + tip.y * 1.4) / 2.4), tip, segments);
    out.limb(path, trunkRadius * 0.56, trunkRadius * 0.16, BARK, sides);
    pad(out, tip, spread * out.between(0.42, 0.55), detail);
    if (detail === 0) continue;
    const side = outward(
      foot,
      bearing + 0.55,
      spread * out.between(0.8, 0.95),
      tip.y - height * out.between(0.02, 0.07),
    );
    out.limb([path[Math.floor(segments / 2)]!, side], trunkRadius * 0.26, trunkRadius * 0.08, BARK, Math.min(sides, 4));
    pad(out, side, spread * out.between(0.24, 0.34), detail);
  }
  pad(out, vec3(foot.x, height * 1.04, foot.z), spread * 0.58, detail);
  out.give = () => 0;
}

function pad(out: SceneryBuilder, centre: Vec3, radius: number, detail: number): void {
  const green = mix(...FOLIAGE, out.between(0, 1));
  const radii = vec3(radius, radius * 0.19, radius);
  out.lump(centre, radii, green, detail > 0.5 ? 10 : detail > 0 ? 7 : 6, 0.16);
  sprays(out, centre, radii, green, Math.round(radius * 85 * detail * detail), 0.36 - 0.17 * detail);
}

/** Scatters leaves over an ellipsoid, which breaks up its outline. */
export function sprays(
  out: SceneryBuilder,
  centre: Vec3,
  radii: Vec3,
  green: Colour,
  count: number,
  size: number,
): void {
  for (let index = 0; index < count; index++) {
    const bearing = out.between(0, TURN);
    const normal = direction(bearing, out.between(-0.9, 1.1));
    const stem = addScaled(
      vec3(),
      centre,
      vec3(normal.x * radii.x, normal.y * radii.y, normal.z * radii.z),
      out.between(0.9, 1.12),
    );
    const along = direction(bearing + out.between(-0.9, 0.9), out.between(-0.25, 0.5));
    const across = direction(bearing + Math.PI / 2, out.between(-0.9, 0.9));
    const middle = addScaled(vec3(), stem, along, size * 0.5);
    // Some leaves glow as if they faced the sun, because it shines through them.
    const paint = lit(mix(green, FOLIAGE[1], out.between(0, 1)), out.between(0, 1) < 0.3 ? TO_SUN : normal);
    out.flake(
      [
        addScaled(vec3(), stem, along, -size * 0.4),
        addScaled(vec3(), middle, across, size * 0.45),
        addScaled(vec3(), stem, along, size * 1.4),
        addScaled(vec3(), middle, across, -size * 0.45),
      ],
      () => paint,
    );
  }
}
