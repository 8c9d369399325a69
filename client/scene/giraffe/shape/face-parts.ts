import { lerp } from "../../../../shared/math/scalar.ts";
import { toWorld } from "../../../../shared/math/transform.ts";
import { addScaled, distance, vec3 } from "../../../../shared/math/vector.ts";
import { HEAD } from "../../../../shared/protocol/stage.ts";
import type { Colour } from "../../colour.ts";
import type { Anatomy } from "../anatomy.ts";
import { normalise, smoothRamp } from "../curves.ts";
import { EAR, EAR_TIP, EYE, JAW, LOWER_LID, OSSICONE, UPPER_LID } from "../joints.ts";
import { exitPoint, type DistanceField } from "./distance.ts";
import { mixInfluences, rigid } from "./influences.ts";
import { FINISH, frameIn, globe, ring, type VertexStyle, type MeshBuilder } from "./mesh-builder.ts";
import { addTuft } from "./tuft.ts";

const INK: Colour = [0.11, 0.06, 0.05];
const NOSTRIL: Colour = [0.24, 0.11, 0.09];
const EAR_PINK: Colour = [0.86, 0.5, 0.44];
const IVORY: Colour = [1, 0.98, 0.92];

/** The right side's features. `skin` is the field of the finished skin, which some of them sit on. */
export function addFaceParts(mesh: MeshBuilder, anatomy: Anatomy, skin: DistanceField): void {
  const onHead: DistanceField = (point) => skin(toWorld(vec3(), anatomy.rest[HEAD]!, point));
  addEye(mesh, anatomy);
  addLids(mesh, anatomy);
  addLashes(mesh, anatomy);
  addEar(mesh, anatomy);
  addOssicone(mesh, anatomy);
  addNostril(mesh, anatomy, onHead);
  addSmile(mesh, anatomy, onHead);
  addTeeth(mesh, anatomy);
}

function addEye(mesh: MeshBuilder, { rest, eyeRadius }: Anatomy): void {
  mesh.addPiece({
    frame: rest[EYE]!,
    rings: 11,
    sides: 16,
    point: (along, angle) => globe(along, angle, eyeRadius),
    look(along, angle) {
      const { x, y, z } = globe(along, angle, 1);
      return { follows: rigid(EYE), paint: [x, y, z], finish: FINISH.eye };
    },
  });
}

/** Each lid is half a shell. At rest they meet at the eye's equator: shut. */
function addLids(mesh: MeshBuilder, { rest, eyeRadius }: Anatomy): void {
  for (const lid of [UPPER_LID, LOWER_LID]) {
    const upper = lid === UPPER_LID;
    const radius = eyeRadius * (upper ? 1.13 : 1.07);
    mesh.addPiece({
      frame: frameIn(rest[lid]!, vec3(), 0, upper ? -Math.PI / 2 : Math.PI / 2),
      rings: 10,
      exactRings: true,
      sides: 18,
      // The first ring tucks in to the eyeball; the next ones crowd the rim, to keep its dark line crisp.
      point: (along, angle) =>
        globe(0.5 + 0.5 * along ** 1.7, angle, lerp(eyeRadius * 0.95, radius, smoothRamp(along, 0, 0.11))),
      look: (along) => ({
        follows: rigid(lid),
        tan: upper ? 0.5 : -0.2,
        paint: INK,
        cover: Number(along < (upper ? 0.25 : 0.15)),
      }),
    });
  }
}

function addLashes(mesh: MeshBuilder, { rest, eyeRadius }: Anatomy): void {
  for (let lash = 0; lash < 5; lash++) {
    const reach = eyeRadius * (0.55 + 0.13 * lash);
    mesh.addPiece({
      frame: frameIn(rest[UPPER_LID]!, vec3(), -0.3 + 0.34 * lash, -0.05),
      rings: 5,
      sides: 4,
      point(along, angle) {
        const point = ring(
          angle,
          eyeRadius * 1.05 + reach * along,
          eyeRadius * 0.12 * (1 - along * along),
          eyeRadius * 0.07 * (1 - along),
        );
        return addScaled(point, point, vec3(0.2, 0.55, 0), reach * along * (along - 0.55) * 1.6);
      },
      look: () => ({ follows: rigid(UPPER_LID), paint: INK }),
    });
  }
}

/** A leaf, cupped toward its +y. */
function addEar(mesh: MeshBuilder, { rest, earLength }: Anatomy): void {
  mesh.addPiece({
    frame: rest[EAR]!,
    rings: 13,
    sides: 16,
    point(along, angle) {
      const leaf = Math.sin(Math.PI * along ** 1.15) ** 0.9;
      const width = earLength * (0.23 * leaf + 0.09 * (1 - along) ** 2);
      const point = ring(angle, earLength * along, width, earLength * (0.03 * leaf + 0.09 * (1 - along) ** 4));
      point.y += width * (0.6 * Math.cos(angle) ** 2 - 0.4) * leaf;
      return point;
    },
    look(along, angle) {
      const hollow =
        smoothRamp(Math.sin(angle), 0.45, 0.85) * smoothRamp(along, 0.15, 0.35) * smoothRamp(along, 0.98, 0.7);
      return {
        follows: mixInfluences(rigid(EAR), rigid(EAR_TIP), smoothRamp(along, 0.2, 0.75)),
        tan: lerp(-0.4, 0.6, smoothRamp(Math.sin(angle), 0, -0.7)),
        paint: EAR_PINK,
        cover: 0.9 * hollow,
      };
    },
  });
}

function addOssicone(mesh: MeshBuilder, { rest, ossicone }: Anatomy): void {
  const { radius } = ossicone;
  const height = distance(ossicone.from, ossicone.to);
  mesh.addPiece({
    frame: rest[OSSICONE]!,
    rings: 7,
    sides: 12,
    point: (along, angle) => ring(angle, lerp(-radius, height, along), radius * (0.8 + 1.1 * (1 - along) ** 3)),
    look: (along) => ({
      follows: mixInfluences(rigid(HEAD), rigid(OSSICONE), smoothRamp(along, 0.1, 0.6)),
      tan: lerp(0.7, 0.45, along),
    }),
  });
  const hair = (): VertexStyle => ({ follows: rigid(OSSICONE), tan: 1, paint: INK, cover: 0.55 });
  const knob = frameIn(rest[OSSICONE]!, vec3(0, 0, height - 0.1 * radius), 0, 0);
  mesh.addPiece({
    frame: knob,
    rings: 8,
    sides: 12,
    point: (along, angle) => globe(along, angle, radius * 1.35, radius * 1.35, radius * 1.15),
    look: hair,
  });
  addTuft(mesh, knob, { length: radius * 2.1, girth: radius * 0.55, fan: 0.55 }, hair);
}

function addNostril(mesh: MeshBuilder, { rest, skull, muzzle }: Anatomy, head: DistanceField): void {
  const out = normalise(vec3(), vec3(0.4, 0.62, 0.7));
  const at = exitPoint(head, vec3(0.3 * skull, 0.36 * skull, muzzle.z + 0.16 * skull), out);
  mesh.addPiece({
    frame: frameIn(rest[HEAD]!, at, Math.atan2(out.x, out.z), -Math.asin(out.y), 0.35),
    rings: 5,
    sides: 12,
    point: (along, angle) => globe(along, angle, 0.16 * skull, 0.085 * skull, 0.045 * skull),
    look: () => ({ follows: rigid(HEAD), paint: NOSTRIL }),
  });
}

/** A dark line along the upper lip, which turns up at the corner. */
function addSmile(mesh: MeshBuilder, { rest, skull, muzzle }: Anatomy, head: DistanceField): void {
  mesh.addPiece({
    frame: rest[HEAD]!,
    rings: 15,
    sides: 4,
    point(along, angle) {
      const round = (Math.PI / 2) * smoothRamp(along, 1.15, 0.4) * Math.min(1, (1 - along) * 20);
      const out = vec3(Math.sin(round), 0, Math.cos(round));
      const back = Math.max(0, 0.6 - along) / 0.6;
      const y = skull * (-0.33 + 0.4 * back ** 3);
      const point = exitPoint(head, vec3(0, y, muzzle.z - back * 1.15 * skull), out);
      const offset = ring(angle, 0, 0.034 * skull * smoothRamp(along, -0.03, 0.08));
      point.y += offset.y;
      return addScaled(point, point, out, offset.x);
    },
    look: () => ({ follows: rigid(HEAD), paint: NOSTRIL }),
  });
}

/** A giraffe has front teeth in its lower jaw only. */
function addTeeth(mesh: MeshBuilder, { rest, skull, muzzle }: Anatomy): void {
  for (const round of [0.25, 0.75]) {
    const at = vec3(Math.sin(round) * 0.36 * skull, -0.26 * skull, muzzle.z + (0.04 + Math.cos(round) * 0.22) * skull);
    mesh.addPiece({
      frame: frameIn(rest[HEAD]!, at, round, 0),
      rings: 5,
      sides: 8,
      point: (along, angle) => globe(along, angle, 0.095 * skull, 0.15 * skull, 0.05 * skull),
      look: () => ({ follows: rigid(JAW), paint: IVORY }),
    });
  }
}
