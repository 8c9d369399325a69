import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { openReplay } from "../../../../../client/session/replay.ts";
import { verifyReplayFile } from "../../../../../server/main/commands/replay-verify.ts";
import { distance } from "../../../../../shared/math/vector.ts";
import { clampIntent, relaxedIntent } from "../../../../../shared/protocol/intent.ts";
import { createSkeleton, placeSkeleton } from "../../../../../shared/protocol/pose.ts";
import { SIMULATION_ID, VERSION } from "../../../../../shared/protocol/release.ts";
import { sealReplay, unsealReplay } from "../../../../../shared/protocol/replay/file.ts";
import { MAX_RECORDED_TICKS } from "../../../../../shared/protocol/replay/limits.ts";
import { layOutBody } from "../../../../../shared/protocol/replay/parts.ts";
import { ReplayRecorder } from "../../../../../shared/protocol/replay/recorder.ts";
import { intentsOf, readReplay, splitBody } from "../../../../../shared/protocol/replay/replay.ts";
import type { MatchSetup, Mode } from "../../../../../shared/protocol/setup.ts";
import { HEAD } from "../../../../../shared/protocol/stage.ts";
import { ticksIn } from "../../../../../shared/protocol/tick.ts";
import { createView, type MatchView } from "../../../../../shared/protocol/view.ts";
import { MODE_IDS, modeOf } from "../../../../../shared/sim/modes/modes.ts";
import { buildStage } from "../../../../../shared/sim/stage.ts";
import { TUNABLES } from "../../../../../shared/sim/tunables.ts";
import { recordMatch, type Recording } from "../../../../support/recording.ts";

const folder = mkdtempSync(join(tmpdir(), "necking-replay-"));
afterAll(() => rmSync(folder, { recursive: true }));

function setupOf(mode: Mode, tuning: MatchSetup["tuning"] = {}): MatchSetup {
  return { mode, seats: Array(modeOf(mode).seats.max).fill("bot:hard"), seed: 7, tuning };
}

function verify(file: Uint8Array) {
  writeFileSync(join(folder, "match.necking"), file);
  return verifyReplayFile(join(folder, "match.necking"));
}

const SHORT = { roundsToWin: 1, roundSeconds: 15, countdownSeconds: 0, roundOverSeconds: 0.5 };
const duel = await recordMatch(setupOf("duel", SHORT), ticksIn(17));

/** The file that a recorder makes when it is told this, true or not. */
function rerecord({ views, events, intents }: Recording, setup = setupOf("duel", SHORT)) {
  const recorder = new ReplayRecorder(setup, buildStage(setupOf("duel")), views[0]!);
  for (const view of views.slice(1)) {
    const eventsNow = events.filter(({ tick }) => tick === view.tick);
    recorder.record(view, eventsNow, intents[view.tick - 1]!);
  }
  return recorder.finish({ names: ["a", "b"], playedAt: 0 });
}

/** Every number of a view as a matcher that allows for rounding, so a field that replays forget is noticed. */
function roughly(value: unknown): unknown {
  if (typeof value === "number") return expect.closeTo(value, 2);
  if (Array.isArray(value)) return value.map(roughly);
  if (typeof value !== "object" || !value) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, roughly(field)]));
}

const plain = (view: MatchView) => ({ ...view, giraffes: view.giraffes.map((g) => ({ ...g, pose: [...g.pose] })) });

test("a replay shows the match as it was: heads within 3 cm, and everything on the tick of each event", async () => {
  const session = await openReplay(new Blob([duel.file]));
  const { rig } = session.frame().stage;
  const headIn = (view: MatchView) => placeSkeleton(createSkeleton(), rig, view.giraffes[0]!.pose)[HEAD]!.position;
  const viewAt = (tick: number) => (session.seek(tick), session.frame().view);

  const errors = duel.views.map((truth) => distance(headIn(viewAt(truth.tick)), headIn(truth))).sort((a, b) => a - b);
  expect(errors[Math.floor(errors.length * 0.99)]).toBeLessThan(0.03);
  expect(duel.events.length).toBeGreaterThan(1);
  for (const { tick } of duel.events) expect(plain(viewAt(tick))).toEqual(roughly(plain(duel.views[tick]!)));

  const replay = await readReplay(new Blob([duel.file]));
  expect(replay.events).toEqual(roughly(duel.events));
  expect([...intentsOf(replay)]).toEqual(duel.intents.slice(0, replay.lastTick));
});

test("four restless players with mice stay under 200 kB a minute", async () => {
  const { file, views } = await recordMatch(setupOf("brawl"), ticksIn(20), (seat, { tick }) => {
    const wave = (period: number) => 127 * Math.sin(tick / period + seat);
    const tongue = tick % 200 < 60 ? { tongueReach: 127, tongueX: wave(9), tongueY: wave(13) } : {};
    return clampIntent({ drive: wave(70), turn: wave(50), aimX: wave(11), aimY: wave(17), ...tongue });
  });
  expect((file.length / views.length) * ticksIn(60)).toBeLessThan(200_000);
});

test("a match that never ends is recorded for half an hour, in any mode and at the extremes of tuning", async () => {
  const extreme = (end: "min" | "max") => Object.fromEntries(Object.entries(TUNABLES).map(([k, row]) => [k, row[end]]));
  for (const setup of MODE_IDS.flatMap((mode) => [setupOf(mode, extreme("min")), setupOf(mode, extreme("max"))])) {
    const stage = buildStage(setup);
    const view = createView(setup.seats.length, stage.arena.branches.length);
    const recorder = new ReplayRecorder(setup, stage, view);
    for (const tick of [MAX_RECORDED_TICKS, 2 * MAX_RECORDED_TICKS]) recorder.record({ ...view, tick }, [], []);
    const replay = await readReplay(new Blob([await recorder.finish({ names: setup.seats, playedAt: 0 })]));
    expect(replay.lastTick).toBe(MAX_RECORDED_TICKS);
    expect(JSON.stringify(replay.stage.arena)).toBe(JSON.stringify(stage.arena));
  }
});

describe("necking replay verify", () => {
  test("confirms a true replay, and tells its result", async () => {
    const { ending, phase } = duel.views.at(-1)!;
    expect(await verify(duel.file)).toContain(`ticks: duel, ${phase === "finished" ? ending : "unfinished"}`);
  });

  test("notices altered intents, and an altered winner", async () => {
    const intents = duel.intents.map((both, step) =>
      step < 300 ? both : [{ ...relaxedIntent(), turn: 99 }, both[1]!],
    );
    await expect(verify(await rerecord({ ...duel, intents }))).rejects.toThrow(/parts from it at tick 3\d\d\. /);

    const views = structuredClone(duel.views);
    const loser = views.at(-1)!.giraffes.find(({ won }) => !won)!;
    loser.won = true;
    await expect(verify(await rerecord({ ...duel, views }))).rejects.toThrow(`at tick ${views.at(-1)!.tick}. `);
  });

  test("names the version that made a replay whose simulation is another", async () => {
    const { header, samples, intents } = splitBody(await unsealReplay(new Blob([duel.file])));
    const { madeBy, setup, ...rest } = JSON.parse(new TextDecoder().decode(header));
    expect(madeBy).toEqual({ version: VERSION, simulation: SIMULATION_ID });
    const other = { ...rest, setup: { ...setup, seed: 8 }, madeBy: { version: "9.0.0", simulation: "abc" } };
    const file = await sealReplay([layOutBody(other, samples, intents)]);
    await expect(verify(file)).rejects.toThrow("Necking 9.0.0 recorded it, with simulation abc");
  });

  test("confirms a replay that names an unknown bot or a retired tunable, and the page plays one of an unknown mode", async () => {
    const setup = setupOf("duel", { ...SHORT, leanForce: 3000 });
    expect(await verify(await rerecord(duel, { ...setup, seats: ["bot:woodcutter", "bot:hard"] }))).toMatch(
      /^Verified/,
    );
    const polo = await rerecord(duel, { ...setup, mode: "polo" });
    await expect(verify(polo)).rejects.toThrow('there is no mode "polo"');
    expect((await openReplay(new Blob([polo]))).frame().setup.mode).toBe("polo");
  });

  test("says why another version's replay, a cut one or a missing one cannot be verified", async () => {
    const foreign = await rerecord(duel, setupOf("duel", { hornPolish: 1 }));
    await expect(verify(foreign)).rejects.toThrow(/"hornPolish" is not a tunable.*can still be watched/);
    await expect(verify(duel.file.subarray(0, 900))).rejects.toThrow(/cut short: it has 900 of its \d+ bytes/);
    await expect(verifyReplayFile(folder)).rejects.toThrow(`There is no file at ${folder}`);
  });
});
