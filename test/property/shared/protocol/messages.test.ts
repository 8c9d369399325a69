import fc from "fast-check";
import { expect, test } from "vitest";
import { Authority } from "../../../../shared/netcode/authority.ts";
import { MalformedError } from "../../../../shared/protocol/bytes.ts";
import { changedFields } from "../../../../shared/protocol/intent-codec.ts";
import { clampIntent, INTENT_FIELDS, INTENT_RANGES, RELAXED, type Intent } from "../../../../shared/protocol/intent.ts";
import {
  decodeBatch,
  decodeFeed,
  encodeBatch,
  encodeFeed,
  FEED,
  MAX_BATCH_INTENTS,
  parseIntent,
} from "../../../../shared/protocol/messages.ts";
import { packBend, unpackBend } from "../../../../shared/protocol/pose-codec.ts";
import { bendIndex, restPose } from "../../../../shared/protocol/pose.ts";
import { HEAD } from "../../../../shared/protocol/stage.ts";
import { openMatch } from "../../../support/simulation.ts";

const SEEDED = { seed: 1, numRuns: 500 };

const fields = INTENT_FIELDS.map((field) => [field, fc.integer({ min: -127, max: 127 })]);
const intents = fc.record(Object.fromEntries(fields), { requiredKeys: [] }).map(clampIntent);
const ticks = fc.oneof(fc.nat(100), fc.nat(2 ** 32 - 1));
const batches = fc.record({
  bout: fc.nat(255),
  firstTick: ticks,
  intents: fc.array(intents, { minLength: 1, maxLength: MAX_BATCH_INTENTS }),
});
/** Random bytes seldom get past a header, so most of these are good batches with a few bytes changed or cut off. */
const damagedBatches = fc.oneof(
  fc.uint8Array({ maxLength: 64 }),
  fc
    .tuple(batches, fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }), fc.nat(2))
    .map(([batch, edits, cut]) => {
      const bytes = encodeBatch(batch).slice();
      for (const [at, value] of edits) bytes[at % bytes.length] = value;
      return bytes.subarray(0, bytes.length - cut);
    }),
);

function expectInRange(intent: Intent) {
  expect(JSON.stringify(intent)).toBe(JSON.stringify(clampIntent(intent)));
}

function unlessRefused<Parsed>(parse: () => Parsed): Parsed | undefined {
  try {
    return parse();
  } catch (error) {
    expect(error).toBeInstanceOf(MalformedError);
    return undefined;
  }
}

test("a batch arrives as it was sent", () => {
  fc.assert(
    fc.property(batches, (batch) => {
      expect(decodeBatch(encodeBatch(batch))).toEqual(batch);
    }),
    SEEDED,
  );
});

test("a feed arrives as it was sent", () => {
  const feeds = fc.record({
    tick: fc.nat(2 ** 24),
    arrival: fc.option(fc.record({ tick: fc.nat(2 ** 24), earlyMs: fc.integer() }), { nil: undefined }),
    checksum: fc.option(fc.nat(2 ** 32 - 1), { nil: undefined }),
    runs: fc.tuple(fc.array(intents), fc.array(intents)),
  });
  fc.assert(
    fc.property(feeds, fc.tuple(intents, intents), (feed, previous) => {
      expect(decodeFeed(encodeFeed(feed, previous), previous)).toEqual(feed);
    }),
    SEEDED,
  );
});

test("a change to any one field of an intent is noticed, as its own bit", () => {
  INTENT_FIELDS.forEach((field, bit) => {
    expect(changedFields({ ...RELAXED, [field]: INTENT_RANGES[field][1] }, RELAXED)).toBe(1 << bit);
  });
});

test("damaged batches are refused by name or held in range, and the rival's feed stays readable", () => {
  let last = [RELAXED, RELAXED];
  let ticksFed = 0;
  const authority = new Authority(openMatch(), (seat, type, bytes) => {
    if (seat !== 1 || type !== FEED) return;
    const { runs } = decodeFeed(bytes, last);
    runs.flat().forEach(expectInRange);
    last = runs.map((run, index) => run.at(-1) ?? last[index]!);
    ticksFed += runs[1]!.length;
  });
  authority.offerBatch(1, { bout: 1, firstTick: 1, intents: [RELAXED] }, 0);
  const outcomes = { refused: 0, accepted: 0 };
  fc.assert(
    fc.property(damagedBatches, (bytes) => {
      const batch = unlessRefused(() => decodeBatch(bytes));
      outcomes[batch ? "accepted" : "refused"]++;
      if (!batch) return;
      batch.intents.forEach(expectInRange);
      authority.offerBatch(0, batch, 0);
      authority.driver.step();
      authority.publish();
    }),
    { ...SEEDED, numRuns: 1500 },
  );
  expect(Math.min(outcomes.refused, outcomes.accepted)).toBeGreaterThan(100);
  expect(ticksFed).toBe(authority.tick);
});

test("any value sent as an intent is refused by name or held in range", () => {
  const nearly = fc.dictionary(fc.constantFrom(...INTENT_FIELDS, "__proto__"), fc.oneof(fc.double(), fc.anything()));
  fc.assert(
    fc.property(
      fc.oneof(fc.anything({ withTypedArray: true, withBigInt: true, withDate: true }), nearly),
      (message) => {
        const intent = unlessRefused(() => parseIntent(message));
        if (intent) expectInRange(intent);
      },
    ),
    { ...SEEDED, numRuns: 1500 },
  );
  expect(() => parseIntent({ jump: 1 })).toThrow('"jump" is not a field');
  expect(() => parseIntent({ drive: "1" })).toThrow('"drive" must be a finite number');
  expect(parseIntent({ drive: 1e9, grip: 0.6 })).toEqual({ ...RELAXED, drive: 127, grip: 1 });
});

test("every possible bend survives packing, to within a step", () => {
  const angle = fc.double({ min: -2, max: 2, noNaN: true });
  fc.assert(
    fc.property(fc.tuple(angle, angle, angle), (bend) => {
      const [sent, received] = [restPose(), restPose()];
      sent.set(bend, bendIndex(HEAD));
      unpackBend(received, HEAD, packBend(sent, HEAD));
      expect(Math.max(...sent.map((value, index) => Math.abs(received[index]! - value)))).toBeLessThanOrEqual(1 / 256);
    }),
    SEEDED,
  );
});
