import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { eventually, expectToGoOn, openMatch, watch } from "../support/player.ts";
import { apiAt } from "../support/server.ts";
import { ROOT, shellIn } from "../support/shipping.ts";
import { freePort } from "../support/tools.ts";

test("npm run dev serves the page with hot reload, and matches through a bad network", async () => {
  const dataDir = mkdtempSync(join(tmpdir(), "necking-dev-"));
  const port = await freePort();
  const args = ["scripts/dev.ts", `--port=${port}`, "--lag=200", "--", `--data-dir=${dataDir}`];
  const dev = spawn(process.execPath, args, { ...shellIn(ROOT), stdio: ["ignore", "pipe", "ignore"] });
  // Its output closes only when the game server, which shares it, has ended too.
  const closed = new Promise((resolve) => dev.once("close", resolve).stdout.resume());
  onTestFinished(async () => {
    dev.kill();
    await closed;
    rmSync(dataDir, { recursive: true });
  });

  const server = apiAt(`http://127.0.0.1:${port}`);
  await eventually(async () => expect((await server.get("healthz")).status).toBe(200));
  expect((await server.get("")).body).toContain("/@vite/client");
  const id = await openMatch(server, { seats: ["bot:easy", "bot:easy"] });
  // Several, since a cold server alone can take this long over one.
  for (let count = 0; count < 4; count++) {
    const askedAt = performance.now();
    await server.get("api/matches");
    expect(performance.now() - askedAt).toBeGreaterThan(190);
  }
  await expectToGoOn(await watch(server, id));
});
