import { nextBetween, seeded } from "../../../../shared/math/random.ts";
import { rotate } from "../../../../shared/math/rotation.ts";
import { lerp } from "../../../../shared/math/scalar.ts";
import { toLocal, toWorld, transform } from "../../../../shared/math/transform.ts";
import { vec3 } from "../../../../shared/math/vector.ts";
import { FIRST_VERTEBRA, HEAD, VERTEBRAE } from "../../../../shared/protocol/stage.ts";
import { FETLOCK_HEIGHT, TAIL_LINK, TONGUE_RING_GAP, type Anatomy } from "../anatomy.ts";
import { smoothRamp } from "../curves.ts";
import { FIRST_TAIL, FIRST_TONGUE_RING, FORELEG, HIND_LEG, TAIL_JOINTS, TONGUE_RINGS } from "../joints.ts";
import { exitPoint } from "./distance.ts";
import { frameIn } from "./face-parts.ts";
import { alongChain, FINISH, rigid, ring, type MeshBuilder, type Rgb } from "./mesh-builder.ts";
import type { SkinFields } from "./skin-field.ts";
import { trunkInfluences } from "./skin.ts";

const HORN: Rgb = [0.2, 0.14, 0.12];
const TONGUE: Rgb = [0.3, 0.2, 0.56];
const TONGUE_ROOT: Rgb = [0.8, 0.38, 0.52];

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
        sides: 12,
        point(along, angle) {
          const point = ring(angle, between(heights, along), 0.06 * between(girths, along), 0.118 * between(girths, along));
          point.y += point.z * 0.22;
          return point;
        },
        look: () => ({ follows: rigid(fetlock), paint: HORN }),
      });
    }
  }
}

/** A row of upright tufts from the withers to the crown. */
export function addMane(mesh: MeshBuilder, anatomy: Anatomy, fields: SkinFields): void {
  const base = anatomy.rest[FIRST_VERTEBRA]!;
  const neckLength = anatomy.rig.bones[HEAD]!.anchor.y * VERTEBRAE;
  const back = rotate(vec3(), base.rotation, vec3(0, 0, -1));
  const random = seeded(1);
  const tufts = 30;
  for (let tuft = 0; tuft < tufts; tuft++) {
    const share = tuft / (tufts - 1);
    const root = exitPoint(fields.trunk, toWorld(vec3(), base, vec3(0, lerp(0.03, neckLength + 0.1, share), 0)), back);
    const height = nextBetween(random, 0.16, 0.195) * lerp(0.6, 1, smoothRamp(share, 0, 0.2));
    const follows = trunkInfluences(anatomy, fields, root);
    mesh.addPiece({
      frame: frameIn(base, toLocal(root, base, root), Math.PI + nextBetween(random, -0.13, 0.13), -0.3),
      rings: 5,
      sides: 8,
      point(along, angle) {
        const girth = Math.sqrt(1 - along ** 2.2);
        return ring(angle, lerp(-0.04, height, along), 0.042 * girth * (1 - 0.4 * along), 0.075 * girth);
      },
      look: (along) => ({ follows, tan: 1, accent: smoothRamp(along, 0.2, 0.75) }),
    });
  }
}

export function addTail(mesh: MeshBuilder, { rest }: Anatomy): void {
  const frame = rest[FIRST_TAIL]!;
  const stem = TAIL_LINK * 3.2;
  const follows = (z: number): ReturnType<typeof alongChain> => alongChain(FIRST_TAIL, FIRST_TAIL + TAIL_JOINTS - 1, z / TAIL_LINK - 0.5);
  mesh.addPiece({
    frame,
    rings: 12,
    sides: 8,
    point: (along, angle) => ring(angle, lerp(-0.08, stem, along), 0.024 + 0.055 * (1 - along) ** 3),
    look: (along) => ({ follows: follows(along * stem), tan: 0.35 + 0.4 * along }),
  });
  mesh.addPiece({
    frame,
    rings: 9,
    sides: 16,
    point(along, angle) {
      const strand = Math.cos(2 * angle) ** 2;
      const girth = 0.085 * Math.sin(Math.PI * along ** 0.85) * (0.75 + 0.35 * strand);
      return ring(angle, stem - 0.08 + 0.52 * along, girth);
    },
    look: (along) => ({ follows: follows(stem + along * 0.5), tan: 1, accent: smoothRamp(along, 0.1, 0.55) }),
  });
}

/** Each ring follows its own joint, so the tongue can take any length. The last joint also carries the round tip. */
export function addTongue(mesh: MeshBuilder, { rig }: Anatomy): void {
  const last = TONGUE_RINGS - 1;
  const tipRings = 3;
  const radius = rig.tongueRadius;
  mesh.addPiece({
    frame: transform(),
    rings: TONGUE_RINGS + tipRings,
    sides: 12,
    point(along, angle) {
      const place = along * (last + tipRings);
      const cap = (Math.max(0, place - last) / tipRings) * (Math.PI / 2);
      const girth = radius * lerp(1.1, 0.85, along) * Math.cos(cap);
      const point = ring(angle, Math.min(place, last) * TONGUE_RING_GAP + radius * Math.sin(cap), girth * 1.5, girth * 0.9);
      point.y -= girth * 0.3 * Math.max(0, Math.sin(angle)) ** 8;
      return point;
    },
    look(along) {
      const root = smoothRamp(along, 0.3, 0);
      return {
        follows: rigid(FIRST_TONGUE_RING + Math.min(last, Math.round(along * (last + tipRings)))),
        paint: [lerp(TONGUE[0], TONGUE_ROOT[0], root), lerp(TONGUE[1], TONGUE_ROOT[1], root), lerp(TONGUE[2], TONGUE_ROOT[2], root)],
        finish: FINISH.tongue,
      };
    },
  });
}
