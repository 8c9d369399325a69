import { readFileSync } from "node:fs";
import { type Decoder, Encoder, Metadata, Reflection } from "@colyseus/schema";
import { expect, test } from "vitest";
import { controllersOf, MatchDriver } from "../../../../shared/netcode/driver.ts";
import { EVENT_KINDS, type MatchEvent } from "../../../../shared/protocol/event.ts";
import { PRESENCES } from "../../../../shared/protocol/frame.ts";
import { INTENT_FIELDS, RELAXED, relaxedIntent } from "../../../../shared/protocol/intent.ts";
import { CLOSE_CODES, SUSPENDED_CODE } from "../../../../shared/protocol/lobby.ts";
import { decodeBatch, decodeFeed } from "../../../../shared/protocol/messages.ts";
import { bendIndex, POSE_HEADING, POSE_TONGUE_LENGTH } from "../../../../shared/protocol/pose.ts";
import { FIRST_TONGUE_LINK, PARTS } from "../../../../shared/protocol/stage.ts";
import { readEvents, readSetup, readStage, readView } from "../../../../shared/protocol/state-reader.ts";
import { writeMatch, writeSetup } from "../../../../shared/protocol/state-writer.ts";
import { RoomState } from "../../../../shared/protocol/state.ts";
import { CONDITIONS } from "../../../../shared/protocol/giraffe-fields.ts";
import { createView, ENDINGS, PHASES } from "../../../../shared/protocol/view.ts";
import { wrapAngle } from "../../../../shared/math/trig.ts";
import { vec3 } from "../../../../shared/math/vector.ts";
import { openMatch } from "../../../support/simulation.ts";

const manual = readFileSync(new URL("../../../../docs/protocol-reference.md", import.meta.url), "utf8");
const bytesOf = (hex: string) => Uint8Array.from(Buffer.from(hex.replaceAll(" ", ""), "hex"));

/** Half a step of each quantity on the wire, by the end of its path. Any other number must be exact. */
const ROUNDING: [RegExp, number][] = [
  [/\.factors\./, 0.00005],
  [/\.point\.|\.pose\.[012]$/, 0.0005],
  [/\.pose\.3$/, 0.005],
  [/\.pose\./, 0.002],
  [/\.normal\./, 0.004],
  [/\.speed$/, 0.1],
  [/\.amount$|\.poise$/, 0.00001],
  [/\.drop$/, 0.01],
  [/\.(bond|severity|stamina|windUp|blindness|dizziness|holdRest)$/, 0.002],
  [/^\.(rig|arena)\./, 1e-6],
];

/** Where two plain values differ by more than the wire's rounding. */
function differences(actual: any, expected: any, path = ""): string[] {
  if (typeof expected === "number") {
    const [, rounding = 0] = ROUNDING.find(([form]) => form.test(path)) ?? [];
    return Math.abs(actual - expected) <= rounding * 1.01 ? [] : [`${path}: ${actual}, not ${expected}`];
  }
  if (typeof expected !== "object") return actual === expected ? [] : [path];
  const keys = new Set([...Object.keys(expected), ...Object.keys(actual ?? {})]);
  return [...keys].flatMap((key) => differences(actual?.[key], expected[key], `${path}.${key}`));
}

test("a client that knows only the patches sees the whole match, bout after bout", () => {
  const encoder = new Encoder(new RoomState());
  const decoder: Decoder<RoomState> = Reflection.decode(Reflection.encode(encoder));
  for (const mode of ["brawl", "browse"] as const) {
    const seats = Array(mode === "brawl" ? 4 : 2).fill("bot:hard");
    const match = openMatch({ mode, seats, seed: 2 ** 32 - 1, tuning: { countdownSeconds: 0, blowDamage: 1 / 7 } });
    const driver = new MatchDriver(
      match,
      controllersOf(match, () => relaxedIntent),
    );
    const view = createView(seats.length, match.view.branches.length);
    const [told, heard]: MatchEvent[][] = [[], []];
    writeSetup(encoder.state, match.setup, match.stage, 1);
    while (match.view.tick < 1200) {
      driver.step();
      writeMatch(encoder.state, { view: match.view, events: match.events, paused: false, roundTicksLeft: 0 });
      told!.push(...match.events);
      if (match.view.tick % 10 !== 0) continue;
      decoder.decode(encoder.encode());
      encoder.discardChanges();

      heard!.push(...readEvents(decoder.state, heard!.at(-1)?.id ?? 0));
      readView(view, decoder.state, view).giraffes.forEach(({ pose }, seat) => {
        const truth = match.view.giraffes[seat]!.pose;
        pose[POSE_HEADING] = truth[POSE_HEADING]! + wrapAngle(pose[POSE_HEADING]! - truth[POSE_HEADING]!);
        const tongue = bendIndex(FIRST_TONGUE_LINK);
        if (pose[POSE_TONGUE_LENGTH] === 0) pose.set(truth.subarray(tongue), tongue);
      });
      expect(differences(view, match.view)).toEqual([]);
    }
    expect(readSetup(decoder.state)).toEqual(match.setup);
    expect(differences(readStage(decoder.state), match.stage)).toEqual([]);
    expect(told!.map(({ kind }) => kind)).toContain(mode === "brawl" ? "blow" : "pluck");
    expect(differences(heard, told)).toEqual([]);
  }
});

test("a batch and a feed have the bytes that the manual lays out", () => {
  const first = { ...RELAXED, drive: 127, aimX: -90 };
  const intents = [first, { ...first, aimX: -80 }];
  const batch = "01 64 02 05 7f a6 04 b0";
  expect(manual).toContain(batch);
  expect(decodeBatch(bytesOf(batch))).toEqual({ bout: 1, firstTick: 100, intents });
  expect(decodeFeed(bytesOf("ac 02 03 01 18 ef be ad de 02 05 7f a6 04 b0 01 80 08 01"), [RELAXED, RELAXED])).toEqual({
    tick: 300,
    arrival: { tick: 299, earlyMs: 12 },
    checksum: 0xdeadbeef,
    runs: [intents, [{ ...RELAXED, grip: 1 }]],
  });
});

test("every event goes out under its own kind, and a reader leaves out a kind that it does not know", () => {
  const state = new RoomState();
  const blank = {
    tick: 1,
    actor: 0,
    target: 1,
    part: "none",
    point: vec3(),
    normal: vec3(),
    speed: 0,
    amount: 0,
  } as const;
  for (const [known, kind] of EVENT_KINDS.entries()) {
    const events = [{ ...blank, id: known + 1, kind }];
    writeMatch(state, { view: createView(0, 0), events, paused: false, roundTicksLeft: 0 });
    expect(state.events.find(({ id }) => id > known)!.kind).toBe(kind);
    expect(readEvents(state, known)).toMatchObject([{ kind }]);
  }
  Object.assign(state.events[0]!, { id: 1000, kind: "somersault" });
  expect(readEvents(state, 999)).toEqual([]);
});

test("docs/protocol-reference.md names every field and value on the wire", () => {
  const { types } = Reflection.decode(Reflection.encode(new Encoder(new RoomState()))).context;
  const fields = Object.values(types).flatMap((type) => Object.keys(Metadata.getFields(type)));
  expect(fields).toEqual(expect.arrayContaining(["holdRest", "readySeconds", "defence", "severity"]));
  const values = [EVENT_KINDS, PRESENCES, PARTS, CONDITIONS, ENDINGS, PHASES, INTENT_FIELDS].flat();
  expect([...fields, ...values].filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  expect([...Object.values(CLOSE_CODES), SUSPENDED_CODE].filter((code) => !manual.includes(` ${code} `))).toEqual([]);
});
