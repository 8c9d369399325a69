import { expect, test, vi } from "vitest";

vi.mock("@dimforge/rapier3d-compat", () => {
  throw new Error("Rapier was imported");
});

test("the tables of modes and bots load without Rapier, as a spectator's page needs", async () => {
  await expect(import("../../../../../shared/sim/modes/modes.ts")).resolves.toHaveProperty("modeOf");
  await expect(import("../../../../../shared/bots/registry.ts")).resolves.toHaveProperty("botOf");
  await expect(import("../../../../../shared/sim/match.ts")).rejects.toThrow();
});
