import { ByteWriter } from "../bytes.ts";
import { sealReplay, unsealReplay } from "./file.ts";
import { splitBody } from "./replay.ts";

/** The same match under other names. It verifies as before. Only for a file that this server made: it is not checked. */
export async function renameReplay(file: Blob, names: readonly string[]): Promise<Uint8Array> {
  const { header, samples, intents } = splitBody(await unsealReplay(file));
  const fields = JSON.parse(new TextDecoder().decode(header)) as object;
  const renamed = new TextEncoder().encode(JSON.stringify({ ...fields, names }));
  const lengths = new ByteWriter();
  lengths.uint32(renamed.length);
  lengths.uint32(samples.length);
  return sealReplay([lengths.written(), renamed, samples, intents]);
}
