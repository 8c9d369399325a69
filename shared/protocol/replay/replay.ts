import { ByteReader, MalformedError } from "../bytes.ts";
import { readIntent } from "../intent-codec.ts";
import { relaxedIntent, type Intent } from "../intent.ts";
import type { MatchView, Wound } from "../view.ts";
import { damaged, oversized, unsealReplay } from "./file.ts";
import { parseHeader, type ReplayHeader, type WoundChange } from "./header.ts";
import { MAX_RECORDED_TICKS, MAX_SAMPLED_VALUES } from "./limits.ts";
import { RowCoder } from "./row-coder.ts";
import { sampleSize, showSample } from "./sample.ts";

/** A replay that has been read and checked. */
export interface Replay extends ReplayHeader {
  /** In the order of their ticks, from tick 0. A sample's first value is its tick. */
  readonly samples: readonly Int32Array[];
  readonly lastTick: number;
  /** `woundChanges`, by seat. */
  readonly wounds: readonly (readonly WoundChange[])[];
  /** Needed only to verify: see `intentsOf`. */
  readonly intentBytes: Uint8Array;
}

const NO_WOUNDS: readonly Wound[] = [];

/** Rejects with a `ReplayError` for any file that is not a whole replay. */
export async function readReplay(file: Blob): Promise<Replay> {
  return readBody(await unsealReplay(file));
}

export function readBody(body: Uint8Array): Replay {
  return asDamage(() => {
    const pieces = splitBody(body);
    const header = parseHeader(pieces.header);
    const samples = readSamples(new ByteReader(pieces.samples), header);
    const wounds = header.names.map((_, seat) => header.woundChanges.filter((change) => change.seat === seat));
    return { ...header, samples, wounds, lastTick: samples.at(-1)![0]!, intentBytes: pieces.intents.slice() };
  });
}

/** Throws a `MalformedError`. */
export function splitBody(body: Uint8Array): Record<"header" | "samples" | "intents", Uint8Array> {
  const reader = new ByteReader(body);
  const headerEnd = reader.uint32();
  const samplesEnd = headerEnd + reader.uint32();
  const rest = reader.rest();
  if (samplesEnd > rest.length) throw new MalformedError("its parts are longer than the whole");
  const header = rest.subarray(0, headerEnd);
  return { header, samples: rest.subarray(headerEnd, samplesEnd), intents: rest.subarray(samplesEnd) };
}

function asDamage<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof MalformedError ? damaged(error.message) : error;
  }
}

function readSamples(reader: ByteReader, { sampleCount, setup, stage, fields }: ReplayHeader): Int32Array[] {
  const size = sampleSize(setup.seats.length, stage.arena.branches.length, fields);
  if (size * sampleCount > MAX_SAMPLED_VALUES)
    throw oversized(`its poses may have ${MAX_SAMPLED_VALUES} values at most`);
  const coder = new RowCoder(size);
  const samples = Array.from({ length: sampleCount }, () => coder.read(reader));
  const inOrder = samples.every((row, index) => (index === 0 ? row[0] === 0 : row[0]! > samples[index - 1]![0]!));
  if (!inOrder || samples.at(-1)![0]! > MAX_RECORDED_TICKS) throw new MalformedError("its poses are out of order");
  return samples;
}

/** The intents of each step in turn, one for each seat. */
export function* intentsOf(replay: Replay): Generator<readonly Readonly<Intent>[]> {
  const reader = new ByteReader(replay.intentBytes);
  let intents: readonly Readonly<Intent>[] = replay.setup.seats.map(relaxedIntent);
  for (let tick = 1; tick <= replay.lastTick; tick++) {
    yield (intents = asDamage(() => intents.map((previous) => readIntent(reader, previous))));
  }
}

/** The index of the last sample at or before `tick`. */
export function sampleIndexAt({ samples }: Replay, tick: number): number {
  return Math.max(0, countUntil(samples, (row) => row[0]! > tick) - 1);
}

/** Writes one sample, with the wounds of its tick, into a view of the replay's size. */
export function viewOfSample(out: MatchView, replay: Replay, index: number): MatchView {
  showSample(out, replay.samples[index]!, replay.fields);
  replay.wounds.forEach((changes, seat) => {
    out.giraffes[seat]!.wounds = changes[countUntil(changes, ({ tick }) => tick > out.tick) - 1]?.wounds ?? NO_WOUNDS;
  });
  return out;
}

/** How many items come before the first that is late, in a list where all after that one are late too. */
function countUntil<Item>(items: readonly Item[], isLate: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isLate(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
