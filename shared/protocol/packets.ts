/**
 * What the datagram channel carries. A packet is whole in itself: it names its ticks, and repeats all that the other
 * side has not acknowledged. docs/protocol-reference.md gives the layouts.
 */
import { ByteReader, ByteWriter, MalformedError } from "./bytes.ts";
import { RELAXED } from "./intent.ts";
import { decodeBatch, decodeFeed, encodeBatch, encodeFeed, type Batch, type Feed } from "./messages.ts";
import { MAX_SEATS } from "./setup.ts";

/** Stands for a feed packet where the WebSocket's binary messages have their type. It is never sent. */
export const FEED_PACKET = 255;

/** Leaves room for the channel's header within the size of a message. */
const MAX_PACKET_BYTES = 1000;

/** To the server. */
export interface IntentPacket {
  /** For each seat, the last tick whose final intent the fighter has. Empty if it wants none. */
  readonly acknowledged: readonly number[];
  readonly batch: Batch;
}

/** To a fighter. It has no checksum: that is in no hurry, and must not be lost. */
export interface FeedPacket extends Omit<Feed, "checksum"> {
  /** As in a batch. */
  readonly bout: number;
  /** For each seat, the tick before the first of its run. */
  readonly after: readonly number[];
}

/** Encoders return a view of this buffer, valid until the next call: send it at once. */
const writer = new ByteWriter();

/** The tick by which a packet's arrival is reported: the first of a batch of two that ended where it does. */
export function timedTickOf({ firstTick, intents }: Omit<Batch, "bout">): number {
  return firstTick + intents.length - 2;
}

export function encodeIntentPacket({ acknowledged, batch }: IntentPacket): Uint8Array {
  writer.reset();
  writeTicks(acknowledged);
  writer.bytes(encodeBatch(batch));
  return writer.written();
}

export function decodeIntentPacket(bytes: Uint8Array): IntentPacket {
  const reader = new ByteReader(bytes);
  return { acknowledged: readTicks(reader), batch: decodeBatch(reader.rest()) };
}

/** Runs that are too long for one packet lose their ends, which a later packet brings. */
export function encodeFeedPacket(packet: FeedPacket): Uint8Array {
  const { bout, after, tick, arrival, runs } = packet;
  writer.reset().uint8(bout);
  writeTicks(after);
  const previous = after.map(() => RELAXED);
  writer.bytes(encodeFeed({ tick, arrival, checksum: undefined, runs }, previous));
  if (writer.written().length <= MAX_PACKET_BYTES) return writer.written();
  const shorter = Math.floor(Math.max(...runs.map((run) => run.length)) / 2);
  return encodeFeedPacket({ ...packet, runs: runs.map((run) => run.slice(0, shorter)) });
}

export function decodeFeedPacket(bytes: Uint8Array): FeedPacket {
  const reader = new ByteReader(bytes);
  const bout = reader.uint8();
  const after = readTicks(reader);
  const previous = after.map(() => RELAXED);
  const { tick, arrival, runs } = decodeFeed(reader.rest(), previous);
  return { bout, after, tick, arrival, runs };
}

function writeTicks(ticks: readonly number[]): void {
  writer.uint8(ticks.length);
  for (const tick of ticks) writer.varint(tick);
}

function readTicks(reader: ByteReader): number[] {
  const count = reader.uint8();
  if (count > MAX_SEATS) throw new MalformedError(`it must name ${MAX_SEATS} seats at most, not ${count}`);
  return Array.from({ length: count }, () => reader.varint());
}
