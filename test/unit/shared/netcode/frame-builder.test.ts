import { expect, test } from "vitest";
import { vec3 } from "../../../../shared/math/vector.ts";
import { FrameBuilder } from "../../../../shared/netcode/frame-builder.ts";
import type { MatchEvent } from "../../../../shared/protocol/event.ts";
import { writeMatch, writeSetup } from "../../../../shared/protocol/state-writer.ts";
import { RoomState } from "../../../../shared/protocol/state.ts";
import { copyView, createView } from "../../../../shared/protocol/view.ts";
import { buildStage } from "../../../../shared/sim/stage.ts";
import { setupOf } from "../../../support/simulation.ts";

/** The server's view and state in the middle of a round. */
function fight() {
  const setup = setupOf();
  const stage = buildStage(setup);
  const view = { ...createView(2, stage.arena.branches.length), tick: 100, round: 1, phase: "fighting" as const };
  const state = new RoomState();
  writeSetup(state, setup, stage, 1);
  const tell = (...events: MatchEvent[]) => writeMatch(state, { view, events, paused: false, roundTicksLeft: 0 });
  tell();
  return { view, state, tell };
}

test("a knock-out that was only predicted shows nothing of itself, though the predicted stamina shows", () => {
  const { view, state } = fight();
  const frames = new FrameBuilder(state);
  frames.receive(state, 0);
  const predicted = copyView(frames.frame.view, view);
  const wounds = [{ bone: 1, point: vec3(), severity: 1 }];
  Object.assign(predicted, { phase: "finished", ending: "victory" });
  Object.assign(predicted.giraffes[0]!, { won: true, roundsWon: 1, stamina: 0.25 });
  Object.assign(predicted.giraffes[1]!, { condition: "knockedOut", poise: 0.125, wounds });
  frames.advance(0, view);

  const { condition, poise } = view.giraffes[1]!;
  expect(frames.frame.view).toMatchObject({
    phase: "fighting",
    ending: "none",
    giraffes: [
      { won: false, roundsWon: 0, stamina: 0.25 },
      { condition, poise, wounds: [] },
    ],
  });
});

test("someone who joins is shown the blows that follow, and not the one just before", () => {
  const { state, tell } = fight();
  const contact = { part: "neck", point: vec3(), normal: vec3(), speed: 5, amount: 0.1 } as const;
  const blow = (id: number): MatchEvent => ({ id, tick: 90 + id, kind: "blow", actor: 0, target: 1, ...contact });
  tell(blow(1));
  const frames = new FrameBuilder(state);
  tell(blow(2));
  frames.receive(state, 0);
  frames.advance(0, undefined);
  expect(frames.frame.events.map(({ id }) => id)).toEqual([2]);
});
