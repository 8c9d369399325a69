/** Small files that would cost much. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { verifyReplay } from "../../../../../server/main/commands/replay-verify.ts";
import { MatchDriver } from "../../../../../shared/netcode/driver.ts";
import { ByteWriter } from "../../../../../shared/protocol/bytes.ts";
import { sealReplay, unsealReplay } from "../../../../../shared/protocol/replay/file.ts";
import * as limits from "../../../../../shared/protocol/replay/limits.ts";
import { layOutBody } from "../../../../../shared/protocol/replay/parts.ts";
import { ReplayRecorder } from "../../../../../shared/protocol/replay/recorder.ts";
import { readReplay, splitBody } from "../../../../../shared/protocol/replay/replay.ts";
import { RowCoder } from "../../../../../shared/protocol/replay/row-coder.ts";
import type { MatchSetup } from "../../../../../shared/protocol/setup.ts";
import { buildStage } from "../../../../../shared/sim/stage.ts";
import { recordMatch } from "../../../../support/recording.ts";
import { runCommand, type Json } from "../../../../support/server.ts";

const SETUP: MatchSetup = { mode: "duel", seats: ["human", "human"], seed: 1, tuning: { countdownSeconds: 0 } };
const real = await recordMatch(SETUP, 6);
const pieces = splitBody(await unsealReplay(new Blob([real.file])));
const [EVENT] = real.events;
const many = (length: number, item: unknown) => Array(length).fill(item);

async function forged(change: (header: Json) => unknown, { samples, intents } = pieces) {
  const header = JSON.parse(new TextDecoder().decode(pieces.header));
  change(header);
  return new Blob([await sealReplay([layOutBody(header, samples, intents)])]);
}

test.for<[string, (header: Json) => unknown, RegExp]>([
  ["a million empty events", (it) => (it.events = many(1e6, {})), /too many values/],
  ["millions of numbers in a field of its own", (it) => (it.padding = many(2e6, 0)), /too many values/],
  ["events", (it) => (it.events = many(limits.MAX_EVENTS + 1, {})), /events may list 30000 at most/],
  ["events on one tick", (it) => (it.events = many(limits.MAX_EVENTS_A_TICK + 1, EVENT)), /more than 64 events/],
  ["wound changes", (it) => (it.woundChanges = many(5001, 0)), /woundChanges may list 5000/],
  [
    "wounds",
    (it) => (it.woundChanges = [{ tick: 0, seat: 0, wounds: many(9, 0) }]),
    /woundChanges.0.wounds may list 8/,
  ],
  ["interruptions", (it) => (it.interruptions = many(501, { tick: 1, kind: "restartRound" })), /may list 500/],
  ["names", (it) => (it.names = many(5, "")), /names may list 4/],
  ["shapes", (it) => (it.stage.rig.bones[1].shapes = many(33, 0)), /stage.rig.bones.1.shapes may list 32/],
  ["tunables", (it) => (it.setup.tuning = Object.fromEntries(many(501, 1).entries())), /setup.tuning may list 500/],
  ["poses", (it) => Object.assign(it, { sampleCount: 108_000, fields: many(64, "a") }), /poses may have/],
])("a file with too many of something is refused by name: %s", async ([, change, message]) => {
  const refusal = { fault: "oversized", message: expect.stringMatching(message) };
  await expect(readReplay(await forged(change))).rejects.toMatchObject(refusal);
});

test("a recorder that is told of more than a file may hold still makes one that opens", async () => {
  const view = structuredClone(real.views[1]!);
  const recorder = new ReplayRecorder(SETUP, buildStage(SETUP), real.views[0]!);
  for (view.tick = 1; view.tick < 7000; view.tick++) {
    for (const giraffe of view.giraffes) giraffe.wounds = [{ bone: 1, point: EVENT!.point, severity: view.tick % 2 }];
    recorder.record(view, many(70, { ...EVENT, tick: view.tick }), real.intents[0]!);
    recorder.interrupt({ tick: view.tick, kind: "pause" });
  }
  const file = await recorder.finish({ names: ["a", "b"], playedAt: 0 });
  const { events, woundChanges, interruptions } = await readReplay(new Blob([file]));
  expect([events.length, woundChanges.length, interruptions.length]).toEqual([30_000, 5000, 500]);
});

test("verify stops at the first tick on which a forgery parts from the simulation", async () => {
  const [first] = (await readReplay(new Blob([real.file]))).samples;
  const [samples, coder] = [new ByteWriter(), new RowCoder(first!.length)];
  for (const tick of [0, 3000]) coder.write(samples, first!.with(0, tick));
  const body = { ...pieces, samples: samples.written(), intents: new Uint8Array(6000) };
  const step = vi.spyOn(MatchDriver.prototype, "step");
  onTestFinished(() => step.mockRestore());
  await expect(verifyReplay(await forged((it) => (it.sampleCount = 2), body))).rejects.toThrow(/parts from it/);
  expect(step).toHaveBeenCalledTimes(1);
});

test("what a file says reaches the terminal as text", async () => {
  const folder = mkdtempSync(join(tmpdir(), "necking-replay-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const tuning = { roundsToWin: 1, roundSeconds: 1, countdownSeconds: 0, roundOverSeconds: 0 };
  const quitting = (seat: number) => ({ ...real.intents[0]![0]!, forfeit: seat });
  const won = splitBody(await unsealReplay(new Blob([(await recordMatch({ ...SETUP, tuning }, 60, quitting)).file])));
  const header = { ...JSON.parse(new TextDecoder().decode(won.header)), names: ["\u009b2J\u202e\u007f🦒", ""] };
  writeFileSync(join(folder, "file"), await sealReplay([layOutBody(header, won.samples, won.intents)]));
  const { stdout } = await runCommand(folder, "replay", "verify", "file");
  expect(stdout).toContain(String.raw`for "\u009b2J\u202e\u007f` + '🦒"');
});
