import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ReplaySession } from "../../../../../client/session/replay.ts";
import { NOBODY } from "../../../../../shared/protocol/event.ts";
import { REPLAY_VERSION, ReplayError, sealReplay } from "../../../../../shared/protocol/replay/file.ts";
import { MAX_REPLAY_BYTES } from "../../../../../shared/protocol/replay/limits.ts";
import { intentsOf, readReplay } from "../../../../../shared/protocol/replay/replay.ts";
import { PHASES } from "../../../../../shared/protocol/view.ts";

const FILE = readFileSync(new URL("../../../../fixtures/replay-v1.necking", import.meta.url));
const BODY = gunzipSync(FILE.subarray(16));
const HEADER_END = 8 + BODY.readUInt32LE(0);
const RUNS = { seed: 6, numRuns: 100 };

/** Opens and plays the bytes, and gives the fault of the refusal if there is one. Any other exception escapes. */
async function faultOf(bytes: Uint8Array) {
  try {
    const replay = await readReplay(new Blob([bytes as BlobPart]));
    const session = new ReplaySession(replay);
    for (const share of [0, 0.31, 0.77, 1]) {
      session.seek(share * session.lastTick);
      const { view } = session.frame();
      expect(PHASES).toContain(view.phase);
      for (const { pose, poise, heldSeat } of view.giraffes) {
        expect(pose.every(Number.isFinite) && poise >= 0 && poise <= 1).toBe(true);
        expect(heldSeat === NOBODY || heldSeat in view.giraffes).toBe(true);
      }
    }
    expect([...intentsOf(replay)]).toHaveLength(replay.lastTick);
    return undefined;
  } catch (error) {
    if (error instanceof ReplayError) return error.fault;
    throw error;
  }
}

function changed(bytes: Uint8Array, at: number, flip: number) {
  return bytes.map((byte, index) => (index === at ? byte ^ flip : byte));
}

const flip = fc.integer({ min: 1, max: 255 });

test("a replay cut off anywhere is called truncated", async () => {
  const cut = fc.asyncProperty(fc.nat(FILE.length - 1), async (length) => {
    expect(await faultOf(FILE.subarray(0, length))).toBe("truncated");
  });
  await fc.assert(cut, { ...RUNS, examples: [[0], [3], [8], [15], [16], [FILE.length - 1]] });
});

test("any other file is called foreign", async () => {
  const foreign = fc.asyncProperty(fc.uint8Array({ minLength: 8, maxLength: 200 }), async (bytes) => {
    expect(await faultOf(bytes)).toBe("foreign");
  });
  await fc.assert(foreign, { ...RUNS, examples: [[new TextEncoder().encode('{"error":"no such replay"}')]] });
});

test("a file that is too large, packed or unpacked, is called oversized", async () => {
  expect(await faultOf(Buffer.concat([FILE], MAX_REPLAY_BYTES + 1))).toBe("oversized");
  expect(await faultOf(await sealReplay([new Uint8Array(40_000_000)]))).toBe("oversized");
});

test("a later format asks for a newer version", async () => {
  expect(await faultOf(changed(FILE, 8, 1 ^ (REPLAY_VERSION + 1)))).toBe("newer");
});

test("a byte that changed on disk, or one too many, is called damage", async () => {
  // Past gzip's own header, whose date and flags mean nothing.
  const rotten = fc.asyncProperty(fc.integer({ min: 26, max: FILE.length - 1 }), flip, async (at, bits) => {
    expect(await faultOf(changed(FILE, at, bits))).toBe("damaged");
  });
  await fc.assert(rotten, RUNS);
  expect(await faultOf(Buffer.concat([FILE], FILE.length + 1))).toBe("damaged");
});

test("a well-packed file with any bytes inside either plays or is called damaged", async () => {
  const place = fc.oneof(fc.nat(7), fc.nat(HEADER_END), fc.integer({ min: HEADER_END, max: BODY.length - 1 }));
  const forged = fc.asyncProperty(place, flip, async (at, bits) => {
    expect([undefined, "damaged"]).toContain(await faultOf(await sealReplay([changed(BODY, at, bits)])));
  });
  await fc.assert(forged, { ...RUNS, numRuns: 200 });
});

test("a header with any value in any place either plays or is called damaged", async () => {
  const value = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.integer({ min: -2, max: 5 }));
  const forged = fc.asyncProperty(fc.array(fc.nat(), { minLength: 1, maxLength: 6 }), value, async (path, wrong) => {
    const replace = (node: any, [pick, ...rest]: number[]): unknown => {
      const keys = typeof node === "object" ? Object.keys(node) : [];
      if (pick === undefined || keys.length === 0) return wrong;
      const key = keys[pick % keys.length]!;
      return Object.assign(node, { [key]: replace(node[key], rest) });
    };
    const json = Buffer.from(JSON.stringify(replace(JSON.parse(BODY.toString("utf8", 8, HEADER_END)), path)));
    const lengths = Buffer.from(BODY.subarray(0, 8));
    lengths.writeUInt32LE(json.length);
    const file = await sealReplay([lengths, json, BODY.subarray(HEADER_END)]);
    expect([undefined, "damaged"]).toContain(await faultOf(file));
  });
  await fc.assert(forged, { ...RUNS, numRuns: 200 });
});
