import type { CDPSession } from "playwright-core";

interface HeapSnapshot {
  snapshot: { meta: { node_fields: string[]; node_types: [string[]] } };
  nodes: number[];
}

/** V8's and the browser's own records. They grow as functions are optimised and the performance timeline fills. */
const NOT_OURS = new Set(["code", "object shape", "hidden", "native", "synthetic"]);

/** From a heap snapshot: what the page's scripts hold, and what V8 has compiled for them. */
export async function weighHeap(cdp: CDPSession): Promise<{ objectKilobytes: number; codeKilobytes: number }> {
  const chunks: string[] = [];
  const keep = ({ chunk }: { chunk: string }) => chunks.push(chunk);
  cdp.on("HeapProfiler.addHeapSnapshotChunk", keep);
  await cdp.send("HeapProfiler.takeHeapSnapshot");
  cdp.off("HeapProfiler.addHeapSnapshotChunk", keep);

  const { snapshot, nodes } = JSON.parse(chunks.join("")) as HeapSnapshot;
  const { node_fields: fields, node_types: types } = snapshot.meta;
  const [typeAt, sizeAt] = [fields.indexOf("type"), fields.indexOf("self_size")];
  let [objectBytes, codeBytes] = [0, 0];
  for (let node = 0; node < nodes.length; node += fields.length) {
    const type = types[0][nodes[node + typeAt]!]!;
    if (type === "code") codeBytes += nodes[node + sizeAt]!;
    if (!NOT_OURS.has(type)) objectBytes += nodes[node + sizeAt]!;
  }
  return { objectKilobytes: Math.round(objectBytes / 1000), codeKilobytes: Math.round(codeBytes / 1000) };
}
