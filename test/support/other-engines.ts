import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { eventually } from "./player.ts";
import { findTool, freePort } from "./tools.ts";

/** A browser that Playwright cannot drive, since it takes only its own builds of these. It lasts for one test. */
export interface OtherEngine {
  open(url: string): Promise<void>;
  /** Runs a function in the page, and gives its result by way of JSON. Firefox can count it as a press. */
  run<Result>(inPage: () => Result, options?: { userActivation: boolean }): Promise<Awaited<Result>>;
}

/** Keeps a fresh profile from reaching other hosts, and turns on what Tor Browser and LibreWolf do, except for `localhost`. */
const FIREFOX_PREFERENCES = {
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "media.peerconnection.enabled": false,
  "privacy.resistFingerprinting": true,
  "privacy.resistFingerprinting.exemptedDomains": '"localhost"',
  "gfx.canvas.accelerated": false,
  "webgl.force-enabled": true,
};

/** In a process group of its own, which ends with the test. */
function start(program: string, args: string[], env: NodeJS.ProcessEnv = {}): ChildProcess {
  const child = spawn(program, args, {
    env: { ...process.env, ...env },
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exited = once(child, "exit");
  onTestFinished(async () => {
    if (child.exitCode === null) process.kill(-child.pid!, "SIGTERM");
    await exited;
  });
  return child;
}

/** A home folder and a display. Neither browser has WebGL without one. */
async function desktop(): Promise<{ HOME: string; DISPLAY: string; LP_NUM_THREADS: string }> {
  const HOME = mkdtempSync(join(tmpdir(), "necking-browser-"));
  onTestFinished(() => rmSync(HOME, { recursive: true, force: true, maxRetries: 20 }));
  const xvfb = start(findTool("Xvfb", "xvfb"), ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "640x480x24"]);
  const [number] = await once(xvfb.stdout!, "data");
  return { HOME, DISPLAY: `:${String(number).trim()}`, LP_NUM_THREADS: "1" };
}

/** Safari's engine, by WebDriver. */
export async function launchWebKit(): Promise<OtherEngine> {
  const port = await freePort();
  const driver = [findTool("WebKitWebDriver", "webkit2gtk-driver"), "--host=127.0.0.1", `--port=${port}`];
  start(findTool("dbus-run-session", "dbus-x11"), driver, await desktop()).stdout!.resume();
  async function post(path: string, body: object) {
    const response = await fetch(`http://127.0.0.1:${port}/session${path}`, {
      method: "POST",
      body: JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  }
  await eventually(() => fetch(`http://127.0.0.1:${port}/status`));
  const { sessionId } = await post("", { capabilities: {} });
  return {
    open: (url) => post(`/${sessionId}/url`, { url }),
    run: (inPage) => post(`/${sessionId}/execute/sync`, { script: `return (${inPage.toString()})()`, args: [] }),
  };
}

/** By WebDriver BiDi, which Firefox speaks itself. FIREFOX names one off the PATH. */
export async function launchFirefox(): Promise<OtherEngine> {
  const [port, env] = [await freePort(), await desktop()];
  const preferences = Object.entries(FIREFOX_PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(env.HOME, "user.js"), preferences.join(""));
  const program = process.env.FIREFOX ?? findTool(["firefox-esr", "firefox"], "firefox-esr");
  start(program, ["--no-remote", "--profile", env.HOME, `--remote-debugging-port=${port}`], env).stdout!.resume();
  const socket = await eventually(async () => {
    const attempt = new WebSocket(`ws://127.0.0.1:${port}/session`);
    await new Promise((resolve, reject) => Object.assign(attempt, { onopen: resolve, onerror: reject }));
    return attempt;
  });
  onTestFinished(() => socket.close());
  async function call(method: string, params: object) {
    socket.send(JSON.stringify({ id: 1, method, params }));
    const { result, message } = JSON.parse((await once(socket, "message"))[0].data);
    if (!result || result.type === "exception") throw new Error(`Firefox: ${message ?? result.exceptionDetails.text}`);
    return result;
  }
  await call("session.new", { capabilities: {} });
  const [{ context }] = (await call("browsingContext.getTree", {})).contexts;
  return {
    open: (url) => call("browsingContext.navigate", { context, url, wait: "interactive" }),
    async run(inPage, options) {
      const expression = `Promise.resolve((${inPage.toString()})()).then((result) => JSON.stringify(result ?? null))`;
      return JSON.parse(
        (await call("script.evaluate", { expression, target: { context }, awaitPromise: true, ...options })).result
          .value,
      );
    },
  };
}

export const OTHER_ENGINES = [
  { name: "WebKit", agent: /^(?!.*Chrome).*Safari/, launch: launchWebKit },
  { name: "Firefox", agent: /Firefox/, launch: launchFirefox },
];
