import { expect, onTestFinished, test } from "vitest";
import type { FighterInput, MatchOrder, RunnerReport, RunnerUpdate } from "../../../../server/match/messages.ts";
import { Runner } from "../../../../server/match/runner.ts";
import { Ticker } from "../../../../server/match/ticker.ts";
import { clampIntent, RELAXED, type Intent } from "../../../../shared/protocol/intent.ts";
import { decodeFeed } from "../../../../shared/protocol/messages.ts";
import { createView } from "../../../../shared/protocol/view.ts";
import { setupOf } from "../../../support/simulation.ts";

function startRunner(order: Partial<MatchOrder> = {}) {
  let pass = () => {};
  const reports: RunnerReport[] = [];
  const state = { ...createView(0, 0), paused: false, roundTicksLeft: 0 };
  const ticker = new Ticker({ now: () => 0, setTimeout: (task) => (pass = task) });
  const runner = new Runner({ setup: setupOf(), bout: 1, ...order }, ticker, (report) => {
    if (report.kind === "failed") throw report.error;
    const copy = structuredClone(report);
    reports.push(copy);
    if (copy.kind === "update") Object.assign(state, copy.view, copy);
  });
  onTestFinished(() => runner.receive({ kind: "close" }));
  runner.receive({ kind: "start" });
  const tick = (times = 1) => {
    for (let time = 0; time < times; time++) pass();
  };
  const tickUntil = (isReached: () => boolean, each = () => {}) => {
    for (let time = 0; !isReached(); time++) {
      expect(time).toBeLessThan(1000);
      each();
      pass();
    }
  };
  const send = (input: FighterInput, connection = 1) => runner.receive({ ...input, seat: 0, connection });
  const commands = {
    wish: (wish: Partial<Intent>) => send({ kind: "intent", intent: clampIntent(wish) }),
    askForPause: (wantsPause: boolean) => runner.receive({ kind: "attendance", connectedSeats: [], wantsPause }),
  };
  return { runner, send, ...commands, reports, state, tick, tickUntil, match: runner.authority.match };
}

test.each([
  [2, 1, "countdown"],
  [2, 2, "finished"],
  [258, 2, "finished"],
])("in bout %i, a forfeit that names bout %i leaves the phase %s", (bout, named, phase) => {
  const { send, tick, state } = startRunner({ bout });
  send({ kind: "batch", batch: { bout: named, firstTick: 1, intents: [clampIntent({ forfeit: 1 })] } });
  tick();
  expect(state.phase).toBe(phase);
});

test.each([0, 1])("a change of phase is reported on its own tick, also %i off the patch rate", (ticks) => {
  const { runner, state, tick } = startRunner();
  tick(ticks);
  runner.receive({ kind: "forfeit", seat: 0 });
  tick();
  expect(state).toMatchObject({ phase: "finished", tick: ticks + 1, events: [{ kind: "forfeit" }] });
});

test("each fighter's feed is its own, and names the connection that asked for it", () => {
  const { runner, send, tick, reports } = startRunner();
  send({ kind: "batch", batch: { bout: 1, firstTick: 5, intents: [RELAXED] } }, 7);
  runner.receive({ kind: "batch", batch: { bout: 1, firstTick: 9, intents: [RELAXED] }, seat: 1, connection: 8 });
  tick(2);
  const { messages } = reports.at(-1) as RunnerUpdate;
  const timed = messages.map(({ connection, bytes }) => [
    connection,
    decodeFeed(bytes, [RELAXED, RELAXED]).arrival?.tick,
  ]);
  expect(timed).toEqual([
    [7, 5],
    [8, 9],
  ]);
});

function fightAtRange(tuning = {}) {
  const started = startRunner({ setup: setupOf({ tuning: { startDistance: 4.2, ...tuning } }) });
  started.tickUntil(() => started.state.phase === "fighting");
  return started;
}

test("a pause stops the clock, and after a countdown the round goes on exactly where it stood", () => {
  const { wish, askForPause, state, match, tick, tickUntil } = fightAtRange();
  askForPause(true);
  tickUntil(
    () => state.paused,
    () => wish({ aimX: 127, drive: 40 }),
  );
  const world = () => JSON.stringify([match.view.giraffes, match.state.giraffes]);
  const before = { tick: state.tick, left: state.roundTicksLeft, world: world() };
  tick(600);
  expect([state.phase, state.tick, before.left]).toEqual(["countdown", before.tick, 90 * 60 - 30]);

  askForPause(false);
  tickUntil(
    () => state.phase === "fighting",
    () => wish({ aimX: -127 }),
  );
  expect([state.tick - before.tick, state.phaseEndTick - state.tick, world()]).toEqual([
    180,
    before.left,
    before.world,
  ]);
  expect([state.paused, state.roundTicksLeft]).toEqual([false, 0]);
});

test.each([0, 25])("pulling the cable %i ticks before a swing is thrown does not dodge it", (ticks) => {
  const { wish, askForPause, state, match, tickUntil } = fightAtRange();
  const windUp = () => wish({ aimX: 127 });
  tickUntil(() => match.view.giraffes[0]!.windUp === 1, windUp);
  askForPause(true);
  const throwTick = match.view.tick + ticks;
  tickUntil(() => match.view.tick >= throwTick, windUp);
  tickUntil(
    () => state.paused,
    () => wish({ aimX: -127, aimY: -40 }),
  );
  expect(match.view.giraffes[1]!.poise).toBeLessThan(0.9);
});

test("between rounds a pause waits for the countdown", () => {
  const { askForPause, state, tickUntil } = fightAtRange({ roundSeconds: 1 });
  tickUntil(() => state.phase === "roundOver");
  askForPause(true);
  tickUntil(() => state.paused);
  expect([state.round, state.phaseEndTick - state.tick, state.roundTicksLeft]).toEqual([2, 180, 0]);
});

test("a forfeit ends a paused match", () => {
  const { wish, askForPause, state, tickUntil } = fightAtRange();
  askForPause(true);
  tickUntil(() => state.paused);
  wish({ forfeit: 1 });
  tickUntil(() => state.phase === "finished");
  expect([state.paused, state.giraffes[1]!.won]).toEqual([false, true]);
});
