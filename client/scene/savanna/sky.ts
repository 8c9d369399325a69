import { lerp, ramp } from "../../../shared/math/scalar.ts";
import { wrapAngle, TURN } from "../../../shared/math/trig.ts";
import type { Vec3 } from "../../../shared/math/vector.ts";
import { SUN_BEARING } from "../../camera/shot.ts";
import { colour, mix, type Colour } from "../colour.ts";
import { direction, skyColour, SUN_DISC_ELEVATION, sunward } from "./daylight.ts";
import { SceneryBuilder } from "./scenery-builder.ts";

const DOME_ELEVATIONS = [-1.57, -0.4, 0, 0.025, 0.06, 0.1, 0.135, 0.17, 0.21, 0.26, 0.32, 0.44, 0.6, 1, 1.57];
const DOME_COLUMNS = 72;
const SUN_RADIUS = 0.042;
const VOLCANO = { bearing: SUN_BEARING + 0.95, height: 0.125, width: 0.42 };

/** Everything too far away to move as the camera does, as directions. Later shapes are painted over earlier ones. */
export function buildSky(): SceneryBuilder {
  const sky = new SceneryBuilder(3);
  sky.sheet(DOME_COLUMNS, DOME_ELEVATIONS.length - 1, (column, row) =>
    painted((TURN * column) / DOME_COLUMNS, DOME_ELEVATIONS[row]!),
  );
  sun(sky);
  for (let index = 0; index < 22; index++) {
    const elevation = 0.07 + 0.42 * sky.between(0, 1) ** 1.6;
    cloudBank(sky, SUN_BEARING + ((index + sky.between(0.6, 1.2)) * TURN) / 23, elevation);
  }
  cloud(sky, SUN_BEARING + 0.09, SUN_DISC_ELEVATION - 0.03, 0.13, 0.008);
  cloudBank(sky, SUN_BEARING - 0.12, 0.25);
  volcano(sky);
  ridge(sky, 0.05, colour("#a2789c"), 0.4);
  ridge(sky, 0.03, colour("#96647e"), 0.5);
  ridge(sky, 0.014, colour("#8c5c58"), 0.55);
  return sky;
}

/** A direction, in the sky's own colour with a `share` of `paint` over it. */
function painted(bearing: number, elevation: number, paint: Colour = [0, 0, 0], share = 0): [Vec3, Colour] {
  return [direction(bearing, elevation), mix(skyColour(bearing, elevation), paint, share)];
}

function sun(sky: SceneryBuilder): void {
  const rings = [
    [2.6, 0],
    [1.6, 0.18],
    [1.04, 0.55],
    [1, 1],
    [0, 1],
  ] as const;
  sky.sheet(40, rings.length - 1, (column, row) => {
    const [size, share] = rings[row]!;
    const angle = (TURN * column) / 40;
    const radius = size * SUN_RADIUS;
    return painted(
      SUN_BEARING + radius * Math.cos(angle),
      SUN_DISC_ELEVATION + radius * Math.sin(angle),
      colour("#fffdea"),
      share,
    );
  });
}

function cloudBank(sky: SceneryBuilder, bearing: number, elevation: number): void {
  const size = 0.5 + elevation * 2.6;
  for (let layer = 2; layer >= 0; layer--) {
    const width = sky.between(0.08, 0.17) * size;
    cloud(
      sky,
      bearing + sky.between(-0.1, 0.1) * size,
      elevation + layer * 0.013 * size,
      width,
      sky.between(0.007, 0.02) * size,
    );
  }
}

/** Flat below, where the low sun catches it, and heaped above. */
function cloud(sky: SceneryBuilder, bearing: number, elevation: number, halfWidth: number, height: number): void {
  const columns = 20;
  const phase = sky.between(0, TURN);
  const belly = mix(colour("#ffd2b0"), colour("#fff0b4"), sunward(bearing));
  const crown = mix(colour("#d3a0b4"), colour("#f09a78"), sunward(bearing));
  sky.sheet(columns, 2, (column, row) => {
    const across = (2 * column) / columns - 1;
    const body = (1 - across * across) ** 1.5;
    const heap = 0.7 + 0.3 * Math.abs(Math.sin(across * 4 + phase)) + 0.14 * Math.sin(across * 11 + phase * 2);
    const rise = [-0.16, 0.25 * heap, heap][row]! * body * height;
    return painted(
      bearing + across * halfWidth,
      elevation + rise,
      mix(belly, crown, [0, 0.25, 1][row]!),
      [0.95, 0.85, 0.6][row]! * ramp(body, -0.2, 0.5),
    );
  });
}

function volcano(sky: SceneryBuilder): void {
  const columns = 90;
  const snowLine = VOLCANO.height * 0.76;
  const profile = (column: number): [bearing: number, height: number] => {
    const across = (2 * column) / columns - 1;
    const cone = Math.min((1 - Math.abs(across)) ** 1.5 * 1.2, 1 - 0.02 * Math.cos(across * 30) + across * 0.1);
    const shoulder = 0.56 * Math.exp(-Math.abs(across - 0.5) * 4.5);
    return [
      VOLCANO.bearing + across * VOLCANO.width,
      VOLCANO.height * (Math.max(cone, shoulder) + 0.008 * Math.sin(column * 1.7)),
    ];
  };
  const sunlit = (column: number): number => ramp(column, columns * 0.54, columns * 0.42);
  sky.sheet(columns, 1, (column, row) => {
    const [bearing, height] = profile(column);
    const rock = mix(colour("#8f78a6"), colour("#bd86a0"), sunlit(column));
    return painted(bearing, row * height, rock, lerp(0.15, 0.9, (row * height) / VOLCANO.height));
  });
  sky.sheet(columns, 1, (column, row) => {
    const [bearing, height] = profile(column);
    const gullies = snowLine + sky.between(-0.007, 0.01) + 0.005 * Math.sin(column * 0.9);
    return painted(
      bearing,
      row === 1 ? height : Math.min(height, gullies),
      mix(colour("#dcc4dc"), colour("#ffeedd"), sunlit(column)),
      1,
    );
  });
}

/** A ring of hills that is misty at its foot, and low under the sun. */
function ridge(sky: SceneryBuilder, height: number, paint: Colour, strength: number): void {
  const columns = 300;
  const waves = [3, 7, 13, 29, 61].map((cycles) => ({ cycles, phase: sky.between(0, TURN) }));
  sky.sheet(columns, 1, (column, row) => {
    const bearing = (TURN * column) / columns;
    const rough = waves.reduce((sum, { cycles, phase }) => sum + Math.sin(bearing * cycles + phase) / cycles ** 0.8, 0);
    const valley = lerp(0.55, 1, ramp(Math.abs(wrapAngle(bearing - SUN_BEARING)), 0, 0.6));
    const top = height * valley * Math.min(1.15, Math.max(0.1, 0.7 + rough));
    const warmed = mix(paint, colour("#d9805c"), sunward(bearing) ** 3 * 0.7);
    return painted(bearing, row === 1 ? top : -0.006, warmed, row === 1 ? strength : strength * 0.3);
  });
}
