import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { build } from "rolldown";
import { expect, onTestFinished, test } from "vitest";
import { launchChromium } from "../support/browser.ts";
import { findTool } from "../support/tools.ts";
import { fightLong, TICKS } from "./determinism/long-fight.ts";

const PAGE = `<!doctype html><script type="module">
  const outcome = await import("./fight.js").then((it) => it.fightLong()).catch((error) => ({ error: String(error) }));
  await fetch("outcome", { method: "POST", body: JSON.stringify({ agent: navigator.userAgent, outcome }) });
</script>`;

/** Keeps a fresh profile from looking up other hosts. */
const FIREFOX_PREFERENCES = {
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
};

// Minified, as the page's own build is.
const input = join(import.meta.dirname, "determinism/long-fight.ts");
const script = (await build({ input, write: false, output: { format: "esm", minify: true } })).output[0].code;
const inNode = await fightLong();

/** Serves the fight to the browser that `open` starts, and gives what that posts back. */
async function fightIn(open: (url: string) => Promise<unknown>) {
  const posted = Promise.withResolvers<unknown>();
  const server = createServer((request, response) => {
    if (request.method === "POST")
      return void json(request)
        .then(posted.resolve)
        .then(() => response.end());
    const isScript = request.url === "/fight.js";
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html").end(isScript ? script : PAGE);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  void open(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`).catch(posted.reject);
  return posted.promise;
}

test("the fight that the engines are compared on is a long one, with much contact", () => {
  expect(inNode.fightingTicks).toBeGreaterThan(TICKS * 0.99);
  expect(inNode.contactTicks).toBeGreaterThan(TICKS * 0.05);
});

test("Chromium reaches Node's checksums on 10,000 ticks of fighting", async () => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const posted = await fightIn((url) => page.goto(url, { waitUntil: "commit" }));
  expect(posted).toEqual({ agent: expect.stringContaining("Chrome"), outcome: inNode });
});

// Playwright drives only its own build of Firefox, so this one is just pointed at the page.
test("Firefox reaches Node's checksums on 10,000 ticks of fighting", async () => {
  const program = process.env.FIREFOX ?? findTool(["firefox-esr", "firefox"], "firefox-esr");
  const profile = mkdtempSync(join(tmpdir(), "necking-firefox-"));
  const preferences = Object.entries(FIREFOX_PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(profile, "user.js"), preferences.join(""));
  const posted = await fightIn(async (url) => {
    const options = { stdio: "ignore", env: { ...process.env, HOME: profile } } as const;
    const firefox = spawn(program, ["--headless", "--no-remote", "--profile", profile, url], options);
    const exited = once(firefox, "exit");
    onTestFinished(async () => {
      firefox.kill();
      await exited;
      rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
    });
    throw new Error(`Firefox exited with ${String((await exited)[0])} before it answered`);
  });
  expect(posted).toEqual({ agent: expect.stringContaining("Firefox"), outcome: inNode });
});
