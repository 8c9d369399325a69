import { readFileSync } from "node:fs";
import { Decoder, Encoder, Reflection } from "@colyseus/schema";
import { expect, test } from "vitest";
import { createBot } from "../../../../shared/bots/bot.ts";
import { FACTOR_NAMES } from "../../../../shared/protocol/blow.ts";
import { EVENT_KINDS, type MatchEvent } from "../../../../shared/protocol/event.ts";
import { PRESENCES } from "../../../../shared/protocol/frame.ts";
import { INTENT_FIELDS } from "../../../../shared/protocol/intent.ts";
import { CLOSE_CODES } from "../../../../shared/protocol/lobby.ts";
import { decodeBatch, decodeFeed, RELAXED } from "../../../../shared/protocol/messages.ts";
import { bendIndex, POSE_HEADING, POSE_TONGUE_LENGTH } from "../../../../shared/protocol/pose.ts";
import { FIRST_TONGUE_LINK, PARTS } from "../../../../shared/protocol/stage.ts";
import { readEvents, readSetup, readStage, readView } from "../../../../shared/protocol/state-reader.ts";
import { writeEvent, writeSetup, writeView } from "../../../../shared/protocol/state-writer.ts";
import { MatchState } from "../../../../shared/protocol/state.ts";
import { CONDITIONS } from "../../../../shared/protocol/giraffe-fields.ts";
import { createView, ENDINGS, PHASES } from "../../../../shared/protocol/view.ts";
import { wrapAngle } from "../../../../shared/math/trig.ts";
import { vec3 } from "../../../../shared/math/vector.ts";
import { stepMatch } from "../../../../shared/sim/match.ts";
import { MODE_IDS } from "../../../../shared/sim/modes/modes.ts";
import { openMatch } from "../../../support/simulation.ts";

const read = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");
const manual = read("../../../../docs/protocol.md");
const version1 = JSON.parse(read("../../../fixtures/protocol-v1.json"));
const bytesOf = (hex: string) => Uint8Array.from(Buffer.from(hex.replaceAll(" ", ""), "hex"));

/** Where two plain values differ by more than `tolerance`. */
function differences(actual: any, expected: any, tolerance: number, path = ""): string[] {
  if (typeof expected === "number")
    return Math.abs(actual - expected) <= tolerance ? [] : [`${path}: ${actual}, not ${expected}`];
  if (typeof expected !== "object") return actual === expected ? [] : [path];
  const keys = new Set([...Object.keys(expected), ...Object.keys(actual ?? {})]);
  return [...keys].flatMap((key) => differences(actual?.[key], expected[key], tolerance, `${path}.${key}`));
}

function fieldNames(json: unknown): string[] {
  if (typeof json !== "object" || json === null) return [];
  return [...(Array.isArray(json) ? [] : Object.keys(json)), ...Object.values(json).flatMap(fieldNames)];
}

function decodeVersion1(): MatchState {
  const decoder = Reflection.decode<MatchState>(bytesOf(version1.reflection));
  decoder.decode(bytesOf(version1.state));
  return decoder.state;
}

test("a client that knows only the patches sees the whole match, bout after bout", () => {
  const encoder = new Encoder(new MatchState());
  const decoder: Decoder<MatchState> = Reflection.decode(Reflection.encode(encoder));
  for (const mode of ["brawl", "browse"] as const) {
    const seats = Array(mode === "brawl" ? 4 : 2).fill("bot:hard");
    const match = openMatch({ mode, seats, seed: 2 ** 32 - 1, tuning: { countdownSeconds: 0, blowDamage: 1 / 7 } });
    const bots = seats.map((_, seat) => createBot("hard", seat, match.setup));
    const view = createView(seats.length, match.view.branches.length);
    const [told, heard]: MatchEvent[][] = [[], []];
    writeSetup(encoder.state, match.setup, match.stage);
    while (match.view.tick < 1200) {
      stepMatch(
        match,
        bots.map((bot) => bot.intent(match.view)),
      );
      for (const event of match.events) writeEvent(encoder.state, event);
      told!.push(...match.events);
      if (match.view.tick % 10 !== 0) continue;
      writeView(encoder.state, match.view, match.view.phase);
      decoder.decode(encoder.encode());
      encoder.discardChanges();

      heard!.push(...readEvents(decoder.state, heard!.at(-1)?.id ?? 0));
      readView(view, decoder.state, view).giraffes.forEach(({ pose }, seat) => {
        const truth = match.view.giraffes[seat]!.pose;
        pose[POSE_HEADING] = truth[POSE_HEADING]! + wrapAngle(pose[POSE_HEADING]! - truth[POSE_HEADING]!);
        const tongue = bendIndex(FIRST_TONGUE_LINK);
        if (pose[POSE_TONGUE_LENGTH] === 0) pose.set(truth.subarray(tongue), tongue);
      });
      expect(differences(view, match.view, 0.011)).toEqual([]);
    }
    expect(readSetup(decoder.state)).toEqual(match.setup);
    expect(differences(readStage(decoder.state), match.stage, 1e-6)).toEqual([]);
    expect(told!.length).toBeGreaterThan(1);
    expect(differences(heard, told, 0.11)).toEqual([]);
  }
});

test("what a client of protocol 1 sends and reads still means the same", () => {
  const first = { ...RELAXED, drive: 127, aimX: -90 };
  const intents = [first, { ...first, aimX: -80 }];
  expect(manual).toContain(version1.batch);
  expect(decodeBatch(bytesOf(version1.batch))).toEqual({ bout: 1, firstTick: 100, intents });
  expect(decodeFeed(bytesOf(version1.feed), [RELAXED, RELAXED])).toEqual({
    tick: 300,
    arrival: { tick: 299, earlyMs: 12 },
    checksum: 0xdeadbeef,
    runs: [intents, [{ ...RELAXED, grip: 1 }]],
  });

  // Today's schema, given the old bytes, must find every field where it was.
  const today = new Decoder(new MatchState());
  today.decode(bytesOf(version1.state));
  expect(today.state.toJSON()).toMatchObject(decodeVersion1().toJSON());
  expect(today.state.giraffes[0]).toMatchObject(version1.firstGiraffe);
});

/** The first release's page looks each event's kind up in tables of these, and breaks on any other. */
const RELEASED_KINDS =
  `fight blow block miss dodge knockOut yield timeUp roundWon forfeit exhausted hold holdBroken spoil
  eyeLick groom caress betrayal affection pluck lesson bump`.split(/\s+/);

test("a page of any age knows the kind of every event that it reads", () => {
  const state = new MatchState();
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
  // Twice, so that older kinds overwrite newer ones too.
  for (const [known, kind] of [...EVENT_KINDS, ...EVENT_KINDS].entries()) {
    writeEvent(state, { ...blank, id: known + 1, kind });
    expect(state.events.find(({ id }) => id > known)!.kind).toBe(RELEASED_KINDS.includes(kind) ? kind : "bump");
    expect(readEvents(state, known)).toMatchObject([{ kind }]);
  }
  Object.assign(state.events[0]!, { id: 1000, kind: "bump", subkind: "somersault" });
  expect(readEvents(state, 999)).toMatchObject([{ kind: "bump" }]);
});

test("docs/protocol.md names every field and value on the wire", () => {
  const today = new Decoder(new MatchState());
  today.decode(bytesOf(version1.state));
  const values = [
    EVENT_KINDS,
    PRESENCES,
    PARTS,
    CONDITIONS,
    ENDINGS,
    PHASES,
    INTENT_FIELDS,
    MODE_IDS,
    FACTOR_NAMES,
  ].flat();
  const names = [...fieldNames(today.state.toJSON()), ...values];
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  expect(Object.values(CLOSE_CODES).filter((code) => !manual.includes(`| ${code} `))).toEqual([]);
});
