import { expect, test } from "vitest";
import { NOBODY } from "../../../../../shared/protocol/event.ts";
import { FULL } from "../../../../../shared/protocol/intent.ts";
import { WOUND, THROWN, GUARD, LICK, GRIP, swing, closeIn } from "../../../../support/moves.ts";
import { faceToFace, kinds, only, scenario } from "../../../../support/scenario.ts";

test("rearing back and stepping away dodges a swing, and the miss costs stamina", () => {
  const still = scenario(faceToFace(4.3));
  only(swing(still.play), "blow");
  const { match, play } = scenario(faceToFace(4.3));
  play(1.6, [WOUND]);
  const before = match.view.giraffes[0]!.stamina;
  play(0.1, [THROWN]);
  const events = play(1, [THROWN, { aimY: FULL, drive: -FULL }]);
  expect(only(events, "dodge")).toMatchObject({ actor: 1, target: 0 });
  expect(only(events, "miss").actor).toBe(0);
  expect(match.view.giraffes[1]!.poise).toBe(1);
  expect(before - match.view.giraffes[0]!.stamina).toBeGreaterThan(match.tuning.missCost);
});

test("a hard blow spoils the rival's wind-up", () => {
  const { match, play } = scenario(faceToFace(4.7));
  closeIn(play, WOUND);
  play(1, [WOUND, WOUND]);
  const events = play(0.7, [{ aimX: -60, aimY: -FULL }, WOUND]);
  expect(only(events, "spoil")).toMatchObject({ actor: 0, target: 1 });
  expect(match.view.giraffes[1]!.windUp).toBe(0);
});

test("a swing beats a tongue: it lands harder, and ends the hold", () => {
  const { match, play } = scenario(faceToFace(4.3));
  play(1.6, [WOUND]);
  play(0.1, [THROWN]);
  expect(only(play(0.6, [THROWN, GRIP]), "blow").factors!.defence).toBe(match.tuning.openWorth);
  expect(match.view.giraffes[1]!.heldSeat).toBe(NOBODY);
});

test("putting the tongue out lets a wind-up go, so the neck can cross without a swing", () => {
  const { match, play } = scenario(faceToFace(4.9));
  play(1.6, [WOUND]);
  play(0.05, [{ ...WOUND, ...LICK }]);
  expect(match.view.giraffes[0]!.windUp).toBe(0);
  play(0.5, [{ aimX: -FULL, aimY: FULL }], () => expect(match.view.giraffes[0]!.swinging).toBe(false));
});

test("a swing cannot grab on its way, in case the rival guards", () => {
  const { play } = scenario(faceToFace(4.3));
  play(1.6, [WOUND, GUARD]);
  play(0.05, [THROWN, GUARD]);
  expect(kinds(play(1, [{ ...THROWN, ...GRIP }, GUARD]))).not.toContain("hold");
});

test("a full wind-up that is held burns stamina, and within five seconds leaves the giraffe dizzy", () => {
  const { match, play } = scenario(faceToFace(8));
  const [giraffe] = match.view.giraffes;
  play(1.4, [WOUND]);
  expect(giraffe).toMatchObject({ windUp: 1, dizziness: 0 });
  expect(giraffe!.stamina).toBeGreaterThan(0.85);
  play(3.5, [WOUND]);
  expect(giraffe!.dizziness).toBeGreaterThan(0);
  expect(giraffe!.poise).toBe(1);
});
