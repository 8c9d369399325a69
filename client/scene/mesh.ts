import type { Material } from "@babylonjs/core/Materials/material.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";

/** Vertex attributes by their names in the shaders, and triangles. */
export interface Geometry {
  readonly attributes: Readonly<Record<string, Float32Array>>;
  readonly indices: Uint16Array | Uint32Array;
}

/** In world space: whatever moves, the shader moves. A position or a normal has three numbers, and the rest four. */
export function createMesh(name: string, { attributes, indices }: Geometry, material: Material): Mesh {
  const mesh = new Mesh(name, material.getScene());
  for (const [kind, data] of Object.entries(attributes)) {
    mesh.setVerticesData(kind, data, false, kind === "position" || kind === "normal" ? 3 : 4);
  }
  mesh.setIndices(indices);
  mesh.material = material;
  mesh.freezeWorldMatrix();
  return mesh;
}

/** Draws only the first `indexCount` of a mesh's indices from now on. */
export function drawFirst(mesh: Mesh, indexCount: number): void {
  const part = mesh.subMeshes[0]!;
  // Babylon gives a submesh its mesh's bounds only while it covers the whole mesh, but always sorts by them.
  part.setBoundingInfo(mesh.getBoundingInfo());
  part.indexCount = indexCount;
}
