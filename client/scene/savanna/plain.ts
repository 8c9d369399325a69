import { TURN } from "../../../shared/math/trig.ts";
import { ramp } from "../../../shared/math/scalar.ts";
import { colour, mix, tint, WHITE } from "../colour.ts";
import { groundColour, type GroundMap } from "./ground-map.ts";
import { CENTRE, outward, SceneryBuilder } from "./scenery-builder.ts";

const RINGS_METRES = [1200, 700, 450, 320, 240, 185, 145, 115, 92, 74, 60, 48, 36, 24, 12, 0];
const SECTORS = 40;
const SEED_HEADS = colour("#ffe596");

/** The ground's disc. Its colours tint the painted map, to streak the plain beyond the map's reach. */
export function buildGround(): SceneryBuilder {
  const out = new SceneryBuilder(2);
  const shades = RINGS_METRES.map((metres) =>
    Array.from({ length: SECTORS }, () =>
      mix(WHITE, mix([0.72, 0.84, 0.8], [1.14, 1.12, 1.1], out.between(0, 1)), ramp(metres, 30, 70)),
    ),
  );
  out.sheet(SECTORS, RINGS_METRES.length - 1, (sector, ring) => [
    outward(CENTRE, (-TURN * sector) / SECTORS, RINGS_METRES[ring]!, 0),
    shades[ring]![sector % SECTORS]!,
  ]);
  return out;
}

/** Tufts that crowd the arena's edge and thin out over the plain. Each takes the colour of the ground under it. */
export function buildGrass(radius: number, map: GroundMap, density: number): SceneryBuilder {
  const out = new SceneryBuilder(7);
  out.give = (point) => point.y;
  for (let clump = 0; clump < 950 * density; clump++) {
    const beyond = 1.3 + 44 * out.between(0, 1) ** 2.3;
    const centre = outward(CENTRE, out.between(0, TURN), radius + beyond, 0);
    const stature = out.between(0.45, 1);
    // Far blades are wider, or they would be thinner than a pixel and shimmer.
    const width = (0.028 + beyond * 0.0016) / density ** 0.35;
    for (let tuft = 0; tuft < 3; tuft++) {
      const root = outward(centre, out.between(0, TURN), out.between(0, 0.6), 0);
      const ground = groundColour(map, root);
      const foot = tint(ground, [0.86, 0.82, 0.76]);
      const tip = mix(tint(ground, [1.12, 1.14, 1.15]), SEED_HEADS, out.between(0, 0.7) * ramp(ground[0], 0.6, 0.8));
      for (let blade = 0; blade < 6; blade++) {
        const lean = out.between(0, TURN);
        const facing = out.between(0, TURN);
        const height = stature * out.between(0.45, 0.95);
        const base = outward(root, lean, 0.06, 0);
        out.flake(
          [
            outward(base, facing, width, 0),
            outward(base, facing, -width, 0),
            outward(base, lean, height * out.between(0.1, 0.6), height),
          ],
          (corner) => (corner === 2 ? tip : foot),
        );
      }
    }
  }
  return out;
}
