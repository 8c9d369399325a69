import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";

/** Draws only the first `indexCount` of a mesh's indices from now on. */
export function drawFirst(mesh: Mesh, indexCount: number): void {
  const part = mesh.subMeshes[0]!;
  // Babylon gives a submesh its mesh's bounds only while it covers the whole mesh, but always sorts by them.
  part.setBoundingInfo(mesh.getBoundingInfo());
  part.indexCount = indexCount;
}
