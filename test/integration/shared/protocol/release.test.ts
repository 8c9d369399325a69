import { expect, test } from "vitest";
import { SIMULATION_ID } from "../../../../shared/protocol/release.ts";
import { digestSimulation } from "../../../simulation/digest.ts";

test("the simulation's id is that of today's rules, all of which it covers", async () => {
  expect(await digestSimulation(), "If play was meant to change, run `npm run simulation-id`").toEqual({
    id: SIMULATION_ID,
    missing: [],
  });
});
