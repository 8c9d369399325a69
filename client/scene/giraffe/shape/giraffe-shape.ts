import type { Rig } from "../../../../shared/protocol/stage.ts";
import type { GiraffeDetail } from "../../quality.ts";
import { measureAnatomy, type Anatomy } from "../anatomy.ts";
import { addCrown, addStars, addSweatDrop } from "./head-signs.ts";
import { addFaceParts } from "./face-parts.ts";
import { MeshBuilder, type MeshData } from "./mesh-builder.ts";
import { skinFields } from "./skin-field.ts";
import { addJaw, addSkin } from "./skin.ts";
import { addHooves, addMane, addTail, addTongue } from "./appendages.ts";

const DETAILS = {
  low: { cell: 0.1, fineness: 0.54 },
  high: { cell: 0.046, fineness: 1 },
};

/** What all the giraffes of one rig share. Treat it as immutable. */
export interface GiraffeShape {
  readonly anatomy: Anatomy;
  readonly mesh: MeshData;
}

/** Only the latest rig is kept: the testbed makes a new one with every move of a slider. */
let cache: { readonly rig: string; readonly shapes: Partial<Record<GiraffeDetail, GiraffeShape>> } | undefined;

export function giraffeShape(rig: Rig, detail: GiraffeDetail): GiraffeShape {
  const key = JSON.stringify(rig);
  if (cache?.rig !== key) cache = { rig: key, shapes: {} };
  return (cache.shapes[detail] ??= buildShape(rig, detail));
}

function buildShape(rig: Rig, detail: GiraffeDetail): GiraffeShape {
  const { cell, fineness } = DETAILS[detail];
  const anatomy = measureAnatomy(rig);
  const fields = skinFields(anatomy, cell);
  const mesh = new MeshBuilder(fineness);
  addSkin(mesh, anatomy, fields, cell);
  addJaw(mesh, anatomy, cell);
  addFaceParts(mesh, anatomy, fields.trunk);
  addHooves(mesh, anatomy);
  addSweatDrop(mesh);
  mesh.mirror();
  addMane(mesh, anatomy, fields);
  addTail(mesh, anatomy);
  addTongue(mesh, anatomy);
  addStars(mesh);
  addCrown(mesh);
  return { anatomy, mesh: mesh.finish() };
}
