import { expect, onTestFinished, test } from "vitest";
import { MatchLoop } from "../../../../server/room/match-loop.ts";
import { Ticker } from "../../../../server/room/ticker.ts";
import { clampIntent } from "../../../../shared/protocol/intent.ts";
import { encodeBatch } from "../../../../shared/protocol/messages.ts";
import { MatchState } from "../../../../shared/protocol/state.ts";
import { setupOf } from "../../../support/simulation.ts";

function startLoop(state = new MatchState()) {
  let pass = () => {};
  const told: string[] = [];
  const loop = new MatchLoop(setupOf(), state, new Ticker({ now: () => 0, setTimeout: (task) => (pass = task) }), {
    sendPatch: () => void told.push(`patch: ${state.phase}`),
    sendToSeat: () => {},
    onStep: () => {},
    onPhase: (phase) => void told.push(`phase: ${phase}`),
    onError: (error) => expect.unreachable(String(error)),
  });
  onTestFinished(() => loop.free());
  loop.start();
  return { loop, told, tick: () => pass() };
}

test("a forfeit that was sent for the match before does not end the rematch", () => {
  const state = new MatchState();
  startLoop(state);
  const { loop, tick } = startLoop(state);
  const applied = [1, 2].map((bout) => {
    loop.receiveBatch(0, encodeBatch({ bout, firstTick: bout, intents: [clampIntent({ forfeit: 1 })] }));
    tick();
    return loop.authority.applied[0]!.forfeit;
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
