import { nextBetween, seeded } from "../../../../shared/math/random.ts";
import { rotate } from "../../../../shared/math/rotation.ts";
import { lerp } from "../../../../shared/math/scalar.ts";
import { toLocal, toWorld, transform } from "../../../../shared/math/transform.ts";
import { addScaled, vec3 } from "../../../../shared/math/vector.ts";
import { FIRST_VERTEBRA, HEAD, VERTEBRAE } from "../../../../shared/protocol/stage.ts";
import { mix, type Colour } from "../../colour.ts";
import { FETLOCK_HEIGHT, TAIL_LINK, TONGUE_RING_GAP, type Anatomy } from "../anatomy.ts";
import { smoothRamp } from "../curves.ts";
import { FIRST_TAIL, FIRST_TONGUE_RING, FORELEG, HIND_LEG, TAIL_JOINTS, TONGUE_RINGS } from "../joints.ts";
import { exitPoint } from "./distance.ts";
import { alongChain, rigid, type Influences } from "./influences.ts";
import { FINISH, frameIn, ring, type MeshBuilder } from "./mesh-builder.ts";
import type { SkinFields } from "./skin-field.ts";
import { trunkInfluences } from "./skin.ts";
import { addTuft } from "./tuft.ts";

const MANE_TUFTS = 36;
const HORN: Colour = [0.2, 0.14, 0.12];
const TONGUE: Colour = [0.33, 0.22, 0.55];
const TONGUE_ROOT: Colour = [0.8, 0.38, 0.52];

/** The right side's hooves, each of two toes. */
export function addHooves(mesh: MeshBuilder, { rest }: Anatomy): void {
  const heights = [0, 0, 0.02, 0.085, 0.135, 0.15];
  const girths = [0, 1, 1.04, 0.95, 0.82, 0];
  const between = (table: number[], along: number): number => {
    const place = along * (table.length - 1);
    return lerp(table[Math.floor(place)]!, table[Math.ceil(place)]!, place % 1);
  };
  for (const fetlock of [FORELEG + 3, HIND_LEG + 3]) {
    for (const toe of [-1, 1]) {
      mesh.addPiece({
        frame: frameIn(rest[fetlock]!, vec3(toe * 0.043, -FETLOCK_HEIGHT, 0.055), toe * 0.1, -Math.PI / 2),
        rings: heights.length,
        exactRings: true,
        sides: 12,
        point(along, angle) {
          const point = ring(
            angle,
            between(heights, along),
            0.06 * between(girths, along),
            0.118 * between(girths, along),
          );
          point.y += point.z * 0.22;
          return point;
        },
        look: () => ({ follows: rigid(fetlock), paint: HORN }),
      });
    }
  }
}

/** A brush from the withers to the crown: one crest whose edge is cut into tufts. */
export function addMane(mesh: MeshBuilder, anatomy: Anatomy, fields: SkinFields): void {
  const base = anatomy.rest[FIRST_VERTEBRA]!;
  const neckLength = anatomy.rig.bones[HEAD]!.anchor.y * VERTEBRAE;
  const back = rotate(vec3(), base.rotation, vec3(0, 0, -1));
  const random = seeded(1);
  const last = 2 * Math.round(MANE_TUFTS * mesh.fineness);
  const cuts = Array.from({ length: last + 1 }, (_, index) => {
    const share = index / last;
    const inside = toWorld(vec3(), base, vec3(0, lerp(-0.1, neckLength + 0.16, share), -0.04));
    const root = exitPoint(fields.trunk, inside, back);
    const tip = index % 2;
    const fullness = index < last ? smoothRamp(share, -0.02, 0.16) : 0.05;
    return {
      root,
      tip,
      fullness,
      height: (nextBetween(random, 0.115, 0.14) + tip * nextBetween(random, 0.015, 0.055)) * fullness,
    };
  });
  // The piece's +z runs up the neck and its +y points back.
  const frame = frameIn(base, vec3(), 0, -Math.PI / 2);
  mesh.addPiece({
    frame,
    rings: last + 1,
    exactRings: true,
    sides: 8,
    point(along, angle) {
      const index = Math.round(along * last);
      const { root, tip, fullness, height } = cuts[index]!;
      const up = Math.sin(angle) > 0 ? Math.sin(angle) ** 2 : 0.2 * Math.sin(angle);
      const width = 0.052 * Math.sqrt(fullness) * (1 - 0.25 * up);
      const offset = vec3(Math.cos(angle) * width, up * height - 0.01, along - index / last + up * (0.03 + 0.02 * tip));
      return addScaled(offset, offset, toLocal(vec3(), frame, root), 1);
    },
    look(along, angle) {
      const { root, tip } = cuts[Math.round(along * last)]!;
      const up = smoothRamp(Math.sin(angle), 0.1, 0.9);
      return {
        follows: trunkInfluences(anatomy, fields, root),
        tan: 1,
        accent: up,
        paint: HORN,
        cover: 0.35 * (1 - up) + 0.1 * (1 - tip),
      };
    },
  });
}

export function addTail(mesh: MeshBuilder, { rest }: Anatomy): void {
  const frame = rest[FIRST_TAIL]!;
  const stem = TAIL_LINK * 3.2;
  const follows = (z: number): Influences => alongChain(FIRST_TAIL, FIRST_TAIL + TAIL_JOINTS - 1, z / TAIL_LINK - 0.5);
  mesh.addPiece({
    frame,
    rings: 10,
    sides: 8,
    point: (along, angle) => ring(angle, lerp(-0.08, stem, along), 0.026 + 0.055 * (1 - along) ** 3),
    look: (along) => ({ follows: follows(along * stem), tan: 0.35 + 0.4 * along }),
  });
  addTuft(mesh, frameIn(frame, vec3(0, 0, stem - 0.08), 0, 0), { length: 0.55, girth: 0.05, fan: 0.2 }, (along) => ({
    follows: follows(stem),
    tan: 1,
    accent: smoothRamp(along, 0.1, 0.6),
  }));
}

/** Each ring follows its own joint, so the tongue can take any length. The last joint also carries the round tip. */
export function addTongue(mesh: MeshBuilder, { rig }: Anatomy): void {
  const last = TONGUE_RINGS - 1;
  const tipRings = 3;
  const radius = rig.tongueRadius;
  mesh.addPiece({
    frame: transform(),
    rings: TONGUE_RINGS + tipRings,
    exactRings: true,
    sides: 12,
    point(along, angle) {
      const place = along * (last + tipRings);
      const cap = (Math.max(0, place - last) / tipRings) * (Math.PI / 2);
      const girth = radius * lerp(1.25, 1.1, along) * Math.cos(cap);
      const point = ring(
        angle,
        Math.min(place, last) * TONGUE_RING_GAP + radius * Math.sin(cap),
        girth * 1.35,
        girth * 0.95,
      );
      point.y -= girth * 0.3 * Math.max(0, Math.sin(angle)) ** 8;
      return point;
    },
    look: (along) => ({
      follows: rigid(FIRST_TONGUE_RING + Math.min(last, Math.round(along * (last + tipRings)))),
      paint: mix(TONGUE, TONGUE_ROOT, smoothRamp(along, 0.3, 0)),
      finish: FINISH.tongue,
    }),
  });
}
