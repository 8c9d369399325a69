/** The messages that carry intents and keep a predicting fighter in step. Layouts: docs/protocol-reference.md. */
import { ByteReader, ByteWriter, MalformedError } from "./bytes.ts";
import { readIntent, writeIntent } from "./intent-codec.ts";
import { clampIntent, INTENT_RANGES, RELAXED, type Intent } from "./intent.ts";

/** Rises only with a change that an older client would misread. */
export const PROTOCOL_VERSION = 1;

/** To the server: some of an intent's fields as an object, to take effect as soon as they can. */
export const INTENT = "intent";
/** To the server, with no body. */
export const SNAPSHOT_REQUEST = "snapshot";
/** Binary, to the server. Numbers as types keep the header to two bytes. */
export const BATCH = 1;
/** Binary, to a fighter who sends batches. */
export const FEED = 2;
export const SNAPSHOT = 3;

export const TICKS_PER_PATCH = 2;
export const TICKS_PER_CHECKSUM = 30;
export const MAX_BATCH_INTENTS = 16;

/** A fighter's intents for consecutive ticks. The intent for a tick drives the step that produces that tick. */
export interface Batch {
  /** The low 8 bits of the state's `bout`, so that a batch still in flight cannot reach a rematch. */
  readonly bout: number;
  readonly firstTick: number;
  readonly intents: readonly Readonly<Intent>[];
}

/** How early the batch whose first tick is `tick` reached the server. Negative when late. */
export interface Arrival {
  readonly tick: number;
  readonly earlyMs: number;
}

export interface Feed {
  /** The server's tick. */
  readonly tick: number;
  readonly arrival: Arrival | undefined;
  /** The checksum of the world on `tick`. */
  readonly checksum: number | undefined;
  /** Each seat's final intents, continuing from the previous feed. They may reach past `tick`. */
  readonly runs: readonly (readonly Readonly<Intent>[])[];
}

/** The whole world on `tick`. Every seat's next run starts on the tick after. */
export interface Snapshot {
  readonly tick: number;
  readonly checksum: number;
  /** Deflated, and meaningful only to the build that saved it. */
  readonly world: Uint8Array;
}

const HAS_ARRIVAL = 1;
const HAS_CHECKSUM = 2;

/** Encoders return a view of this buffer, valid until the next call: send it at once. */
const writer = new ByteWriter();

export function parseIntent(message: unknown): Intent {
  if (typeof message !== "object" || message === null || Object.getPrototypeOf(message) !== Object.prototype) {
    throw new MalformedError('it must be an object, such as {"drive": 127}');
  }
  for (const [field, value] of Object.entries(message)) {
    if (!Object.hasOwn(INTENT_RANGES, field)) {
      throw new MalformedError(`${JSON.stringify(field.slice(0, 32))} is not a field of an intent`);
    }
    if (!Number.isFinite(value)) throw new MalformedError(`"${field}" must be a finite number`);
  }
  return clampIntent(message);
}

export function encodeBatch({ bout, firstTick, intents }: Batch): Uint8Array {
  writer.reset().uint8(bout);
  writer.varint(firstTick);
  writeRun(intents, RELAXED);
  return writer.written();
}

export function decodeBatch(bytes: Uint8Array): Batch {
  const reader = new ByteReader(bytes);
  const bout = reader.uint8();
  const firstTick = reader.varint();
  const count = reader.varint();
  if (count < 1 || count > MAX_BATCH_INTENTS) {
    throw new MalformedError(`it must hold 1 to ${MAX_BATCH_INTENTS} intents, not ${count}`);
  }
  const intents = readRun(reader, count, RELAXED);
  if (reader.remaining > 0) throw new MalformedError(`${reader.remaining} bytes follow its last intent`);
  return { bout, firstTick, intents };
}

/** `previous` is each seat's last intent in the feeds so far: RELAXED at first, and again after a snapshot. */
export function encodeFeed(feed: Feed, previous: readonly Readonly<Intent>[]): Uint8Array {
  const { tick, arrival, checksum, runs } = feed;
  writer.reset().varint(tick);
  writer.uint8((arrival ? HAS_ARRIVAL : 0) | (checksum === undefined ? 0 : HAS_CHECKSUM));
  if (arrival) {
    writer.signedVarint(arrival.tick - tick);
    writer.signedVarint(arrival.earlyMs);
  }
  if (checksum !== undefined) writer.uint32(checksum);
  for (let seat = 0; seat < runs.length; seat++) writeRun(runs[seat]!, previous[seat]!);
  return writer.written();
}

export function decodeFeed(bytes: Uint8Array, previous: readonly Readonly<Intent>[]): Feed {
  const reader = new ByteReader(bytes);
  const tick = reader.varint();
  const flags = reader.uint8();
  return {
    tick,
    arrival: flags & HAS_ARRIVAL ? { tick: tick + reader.signedVarint(), earlyMs: reader.signedVarint() } : undefined,
    checksum: flags & HAS_CHECKSUM ? reader.uint32() : undefined,
    runs: previous.map((last) => readRun(reader, reader.varint(), last)),
  };
}

export function encodeSnapshot({ tick, checksum, world }: Snapshot): Uint8Array {
  writer.reset().varint(tick);
  writer.uint32(checksum);
  const header = writer.written();
  const bytes = new Uint8Array(header.length + world.length);
  bytes.set(header);
  bytes.set(world, header.length);
  return bytes;
}

export function decodeSnapshot(bytes: Uint8Array): Snapshot {
  const reader = new ByteReader(bytes);
  return { tick: reader.varint(), checksum: reader.uint32(), world: reader.rest() };
}

function writeRun(intents: readonly Readonly<Intent>[], previous: Readonly<Intent>): void {
  writer.varint(intents.length);
  for (let index = 0; index < intents.length; index++) {
    writeIntent(writer, intents[index]!, index === 0 ? previous : intents[index - 1]!);
  }
}

function readRun(reader: ByteReader, count: number, previous: Readonly<Intent>): Readonly<Intent>[] {
  const intents: Readonly<Intent>[] = [];
  while (intents.length < count) intents.push(readIntent(reader, intents.at(-1) ?? previous));
  return intents;
}
