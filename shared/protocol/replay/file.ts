/** The envelope of a replay: a signature, the format's version, the body's length, and the body in gzip. */
import { ByteReader, ByteWriter } from "../bytes.ts";
import { MAX_BODY_BYTES, MAX_REPLAY_BYTES } from "./limits.ts";

export const REPLAY_EXTENSION = ".necking";
export const REPLAY_VERSION = 2;

const SIGNATURE = new TextEncoder().encode("NECKING\0");
const ENVELOPE_BYTES = SIGNATURE.length + 8;

export type ReplayFault = "foreign" | "truncated" | "oversized" | "newer" | "damaged";

/** A file that cannot be played. The message is for the person who opened it. */
export class ReplayError extends Error {
  override readonly name = "ReplayError";
  readonly fault: ReplayFault;

  constructor(fault: ReplayFault, message: string) {
    super(message);
    this.fault = fault;
  }
}

export function damaged(why: string): ReplayError {
  return new ReplayError("damaged", `This replay is damaged: ${why}.`);
}

export function oversized(limit: string): ReplayError {
  return new ReplayError("oversized", `This file is too large to be a replay: ${limit}.`);
}

/** Compression runs off the calling thread, in Node as in browsers. */
export async function sealReplay(body: Uint8Array[]): Promise<Uint8Array<ArrayBuffer>> {
  const stream = new Blob(body as BlobPart[]).stream().pipeThrough(new CompressionStream("gzip"));
  const packed = await collect(stream);
  const fields = new ByteWriter();
  fields.uint32(REPLAY_VERSION);
  fields.uint32(packed.length);
  return concatenate([SIGNATURE, fields.written(), packed]);
}

/** Returns the body. Stops reading as soon as the file proves foreign or oversized. */
export async function unsealReplay(file: Blob): Promise<Uint8Array> {
  if (file.size === 0) throw new ReplayError("truncated", "This file is empty.");
  if (file.size > MAX_REPLAY_BYTES) throw oversized(`the limit is ${MAX_REPLAY_BYTES / 1e6} MB`);
  const envelope = new Uint8Array(await file.slice(0, ENVELOPE_BYTES).arrayBuffer());
  if (envelope.subarray(0, SIGNATURE.length).some((byte, index) => byte !== SIGNATURE[index])) {
    throw new ReplayError("foreign", "This file is not a Necking replay.");
  }
  if (file.size < ENVELOPE_BYTES) throw new ReplayError("truncated", "This replay is cut short in its first bytes.");

  const fields = new ByteReader(envelope.subarray(SIGNATURE.length));
  const version = fields.uint32();
  if (version > REPLAY_VERSION) {
    throw new ReplayError("newer", `This replay needs a newer version of Necking: it has format ${version}.`);
  }
  if (version === 0) throw damaged("it names no format");
  const size = ENVELOPE_BYTES + fields.uint32();
  if (file.size < size) {
    throw new ReplayError("truncated", `This replay is cut short: it has ${file.size} of its ${size} bytes.`);
  }
  if (file.size > size) throw damaged("it goes on past its end");

  const stream = file.slice(ENVELOPE_BYTES).stream().pipeThrough(new DecompressionStream("gzip"));
  return collect(stream, MAX_BODY_BYTES).catch((error: unknown) => {
    throw error instanceof ReplayError ? error : damaged("it does not unpack");
  });
}

async function collect(stream: ReadableStream<Uint8Array>, maxBytes = Infinity): Promise<Uint8Array> {
  const reader = stream.getReader();
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    chunks.push(next.value);
    bytes += next.value.length;
    if (bytes > maxBytes) {
      await reader.cancel();
      throw oversized(`it unpacks to more than ${maxBytes / 1e6} MB`);
    }
  }
  return concatenate(chunks);
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((bytes, part) => bytes + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
