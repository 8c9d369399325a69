import { expect, onTestFinished, test } from "vitest";
import { MatchLoop } from "../../../../server/match/runner.ts";
import { Ticker } from "../../../../server/match/ticker.ts";
import { clampIntent } from "../../../../shared/protocol/intent.ts";
import { encodeBatch } from "../../../../shared/protocol/messages.ts";
import { MatchState } from "../../../../shared/protocol/state.ts";
import { setupOf } from "../../../support/simulation.ts";

function startLoop(state = new MatchState(), setup = setupOf()) {
  let pass = () => {};
  const told: string[] = [];
  const loop = new MatchLoop(setup, state, new Ticker({ now: () => 0, setTimeout: (task) => (pass = task) }), {
    sendPatch: () => void told.push(`patch: ${state.phase}`),
    sendToSeat: () => {},
    onStep: () => {},
    onPhase: (phase) => void told.push(`phase: ${phase}`),
    onError: (error) => expect.unreachable(String(error)),
  });
  onTestFinished(() => loop.free());
  loop.start();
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
  return { loop, state, told, tick, tickUntil, match: loop.authority.match };
}

test("a forfeit that was sent for the match before does not end the rematch", () => {
  const state = new MatchState();
  startLoop(state);
  const { loop, tick } = startLoop(state);
  const applied = [1, 2].map((bout) => {
    loop.receiveBatch(0, encodeBatch({ bout, firstTick: bout, intents: [clampIntent({ forfeit: 1 })] }));
    tick();
    return loop.authority.driver.applied[0]!.forfeit;
  });
  expect(applied).toEqual([0, 1]);
});

test.each([0, 1])("clients get the finish before the room hears of it, also %i ticks off the patch rate", (ticks) => {
  const { loop, told, tick } = startLoop();
  if (ticks > 0) tick();
  loop.authority.forfeit(0);
  while (loop.authority.match.view.phase !== "finished") tick();
  expect(told.slice(-2)).toEqual(["patch: finished", "phase: finished"]);
});

function fightAtRange(tuning = {}) {
  const started = startLoop(undefined, setupOf({ tuning: { startDistance: 4.2, ...tuning } }));
  started.tickUntil(() => started.state.phase === "fighting");
  return started;
}

test("a pause stops the clock, and after a countdown the round goes on exactly where it stood", () => {
  const { loop, state, match, tick, tickUntil } = fightAtRange();
  loop.wantsPause = true;
  tickUntil(
    () => state.paused,
    () => loop.receiveIntent(0, { aimX: 127, drive: 40 }),
  );
  const world = () => JSON.stringify([match.view.giraffes, match.state.giraffes]);
  const before = { tick: state.tick, left: state.roundTicksLeft, world: world() };
  tick(600);
  expect([state.phase, state.tick, before.left]).toEqual(["countdown", before.tick, 90 * 60 - 30]);

  loop.wantsPause = false;
  tickUntil(
    () => state.phase === "fighting",
    () => loop.receiveIntent(0, { aimX: -127 }),
  );
  expect([state.tick - before.tick, state.phaseEndTick - state.tick, world()]).toEqual([
    180,
    before.left,
    before.world,
  ]);
  expect([state.paused, state.roundTicksLeft]).toEqual([false, 0]);
});

test.each([0, 25])("pulling the cable %i ticks before a swing is thrown does not dodge it", (ticks) => {
  const { loop, state, match, tickUntil } = fightAtRange();
  const windUp = () => loop.receiveIntent(0, { aimX: 127 });
  tickUntil(() => match.view.giraffes[0]!.windUp === 1, windUp);
  loop.wantsPause = true;
  const throwTick = match.view.tick + ticks;
  tickUntil(() => match.view.tick >= throwTick, windUp);
  tickUntil(
    () => state.paused,
    () => loop.receiveIntent(0, { aimX: -127, aimY: -40 }),
  );
  expect(match.view.giraffes[1]!.poise).toBeLessThan(0.9);
});

test("between rounds a pause waits for the countdown", () => {
  const { loop, state, tickUntil } = fightAtRange({ roundSeconds: 1 });
  tickUntil(() => state.phase === "roundOver");
  loop.wantsPause = true;
  tickUntil(() => state.paused);
  expect([state.round, state.phaseEndTick - state.tick, state.roundTicksLeft]).toEqual([2, 180, 0]);
});

test("a forfeit ends a paused match", () => {
  const { loop, state, tickUntil } = fightAtRange();
  loop.wantsPause = true;
  tickUntil(() => state.paused);
  loop.receiveIntent(0, { forfeit: 1 });
  tickUntil(() => state.phase === "finished");
  expect([state.paused, state.giraffes[1]!.won]).toEqual([false, true]);
});
