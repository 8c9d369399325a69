import fc from "fast-check";
import { pack } from "msgpackr";
import { expect, test } from "vitest";
import { ROOM_MESSAGES } from "../../../../server/room/messages.ts";
import { IntentLog } from "../../../../shared/netcode/intent-log.ts";
import { PacketSequencer } from "../../../../shared/netcode/packet-sequencer.ts";
import { MAX_MESSAGE_BYTES } from "../../../../server/transport/message-limits.ts";
import { MalformedError } from "../../../../shared/protocol/bytes.ts";
import { CHANNEL, describePeer, keysIn, type ChannelOffer } from "../../../../shared/protocol/channel.ts";
import { clampIntent, INTENT_FIELDS } from "../../../../shared/protocol/intent.ts";
import { MAX_BATCH_INTENTS } from "../../../../shared/protocol/messages.ts";
import {
  decodeFeedPacket,
  decodeIntentPacket,
  encodeFeedPacket,
  encodeIntentPacket,
} from "../../../../shared/protocol/packets.ts";

const SEEDED = { seed: 14, numRuns: 300 };

const tick = fc.nat(2 ** 30);
const intent = fc
  .array(fc.integer({ min: -127, max: 127 }), { minLength: 12, maxLength: 12 })
  .map((values) => clampIntent(Object.fromEntries(INTENT_FIELDS.map((field, index) => [field, values[index]]))));
const run = (minLength: number, maxLength: number) => fc.array(intent, { minLength, maxLength, size: "max" });
const intentPacket = fc.record({
  acknowledged: fc.array(tick, { maxLength: 4 }),
  batch: fc.record({ bout: fc.nat(255), firstTick: tick, intents: run(1, MAX_BATCH_INTENTS) }),
});
const feedPacket = (longestRun: number) =>
  fc
    .record({
      bout: fc.nat(255),
      tick,
      arrival: fc.option(fc.record({ tick, earlyMs: fc.integer({ min: -1e9, max: 1e9 }) }), { nil: undefined }),
      seats: fc.array(fc.tuple(tick, run(0, longestRun)), { minLength: 1, maxLength: 4 }),
    })
    .map(({ seats, ...rest }) => ({ ...rest, after: seats.map(([after]) => after), runs: seats.map(([, it]) => it) }));

/** Undefined if it was refused in the proper way. */
function parsed<Input, Result>(parse: (input: Input) => Result, input: Input): Result | undefined {
  try {
    return parse(input);
  } catch (error) {
    if (error instanceof MalformedError) return undefined;
    throw error;
  }
}

/** Real packets with bytes changed and the end cut, which get further into a parser than noise does; and noise. */
function damaged(packets: fc.Arbitrary<Uint8Array>) {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 });
  const edited = fc.tuple(packets, edits, fc.nat(2)).map(([bytes, changes, cut]) => {
    const copy = bytes.slice();
    for (const [at, value] of changes) copy[at % copy.length] = value;
    return copy.subarray(0, copy.length - cut);
  });
  return fc.oneof(edited, fc.uint8Array({ maxLength: 64 }));
}

test("packets arrive as they were sent", () => {
  fc.assert(
    fc.property(intentPacket, feedPacket(10), (up, down) => {
      expect(decodeIntentPacket(encodeIntentPacket(up).slice())).toEqual(up);
      expect(decodeFeedPacket(encodeFeedPacket(down).slice())).toEqual(down);
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test("a feed packet always fits a message, and keeps the start of every run", () => {
  fc.assert(
    fc.property(feedPacket(60), (packet) => {
      const sequencer = Object.assign(new PacketSequencer(), { sent: 2 ** 31, lostIn: 2 ** 31 });
      const bytes = encodeFeedPacket(packet).slice();
      expect(sequencer.wrap(bytes).length).toBeLessThanOrEqual(MAX_MESSAGE_BYTES);
      decodeFeedPacket(bytes).runs.forEach((kept, seat) => {
        expect(kept).toEqual(packet.runs[seat]!.slice(0, Math.max(kept.length, 8)));
      });
    }),
    { ...SEEDED, numRuns: 40 },
  );
});

test("any bytes are either refused by name, or give intents within their ranges", () => {
  const ups = damaged(intentPacket.map((packet) => encodeIntentPacket(packet).slice()));
  const downs = damaged(feedPacket(4).map((packet) => encodeFeedPacket(packet).slice()));
  const outcomes = new Set<boolean>();
  fc.assert(
    fc.property(ups, downs, (up, down) => {
      const intents = parsed(decodeIntentPacket, up)?.batch.intents;
      const feed = parsed(decodeFeedPacket, down);
      parsed((bytes) => new PacketSequencer().unwrap(bytes), up);
      outcomes.add(intents === undefined);
      expect(intents?.length ?? 1).toBeLessThanOrEqual(MAX_BATCH_INTENTS);
      expect(feed?.runs.length).toBe(feed?.after.length);
      const all = [...(intents ?? []), ...(feed?.runs.flat() ?? [])];
      expect(all).toEqual(all.map(clampIntent));
    }),
    SEEDED,
  );
  expect(outcomes.size).toBe(2);
});

test("in whatever order datagrams come, only ever newer ones pass, and the gaps are counted", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(29)), (arrivals) => {
      const [sender, receiver] = [new PacketSequencer(), new PacketSequencer()];
      const sent = Array.from({ length: 30 }, (_, index) => sender.wrap(Uint8Array.of(index)).slice());
      const passed = arrivals.flatMap((index) => receiver.unwrap(sent[index]!)?.[0] ?? []);
      expect(passed).toEqual(arrivals.filter((index, at) => arrivals.slice(0, at).every((before) => before < index)));
      sender.unwrap(receiver.wrap(new Uint8Array()));
      expect(sender.lostOut).toBe(Math.max(-1, ...arrivals) + 1 - passed.length);
    }),
    SEEDED,
  );
});

test("overlapping runs, in any order, put each intent on its own tick", () => {
  const truth = Array.from({ length: 60 }, (_, index) => clampIntent({ aimX: index + 1 }));
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(30), fc.nat(20))), (runs) => {
      const log = new IntentLog();
      let reach = 0;
      for (const [after, length] of runs) {
        log.merge(after, truth.slice(after, after + length));
        if (after <= reach) reach = Math.max(reach, after + length);
      }
      expect(log.after(0)).toEqual(truth.slice(0, reach));
    }),
    SEEDED,
  );
});

/** What the room passes on of a `channel` message. */
function offerIn(body: unknown) {
  let passed: ChannelOffer | undefined;
  const message = ROOM_MESSAGES.find(({ type }) => type === CHANNEL)!;
  if ("toLink" in message) message.toLink({ offerChannel: (offer) => (passed = offer), countTrouble() {} }, pack(body));
  return passed;
}

test("nothing in an offer can add a line, and so an address, to the description that the server uses", () => {
  const keys = { ufrag: "abcd", password: "p".repeat(22), fingerprint: Array(32).fill("AB").join(":") };
  const honest = describePeer("offer", keys, []);
  const tail = fc.oneof(fc.constantFrom("", "\n", "\r\na=candidate:1 1 udp 1 127.0.0.1 9 typ host"), fc.string());
  const field = (value: string) =>
    fc.oneof(
      { arbitrary: fc.constant(value), weight: 4 },
      tail.map((it) => value + it),
    );
  const offers = fc.record({
    keys: fc.record({ ufrag: field(keys.ufrag), password: field(keys.password), fingerprint: field(keys.fingerprint) }),
    reached: fc.record({ host: field("localhost"), port: fc.oneof(fc.constant(80), fc.double()) }),
  });
  let accepted = 0;
  fc.assert(
    fc.property(fc.oneof(offers, fc.anything()), (message) => {
      const offer = parsed(offerIn, message);
      if (!offer) return;
      accepted++;
      const description = describePeer("offer", offer.keys, []);
      expect(description.split(/[\r\n]/)).toHaveLength(honest.split(/[\r\n]/).length);
      expect(keysIn(description)).toEqual(offer.keys);
      expect(offer.reached.host).not.toMatch(/\s/);
    }),
    { ...SEEDED, numRuns: 1000 },
  );
  expect(accepted).toBeGreaterThan(20);
});
