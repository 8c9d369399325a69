import { expect, test } from "vitest";
import { NEAR_HOST, runInNamespace } from "../proxy/kernel-link.ts";

test("a page on localhost invites to the machine's network address, which no request to the game's port reveals", async () => {
  const { link, forged } = await runInNamespace<Record<string, string>>(
    new URL("network-address/invite.ts", import.meta.url),
  );
  expect(new URL(link!).hostname).toBe(NEAR_HOST);
  expect(forged).toContain("passwordNeeded");
  expect(forged).not.toContain(NEAR_HOST);
});
