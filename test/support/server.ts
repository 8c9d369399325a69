import { execFile, spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { secretHeader } from "../../shared/protocol/api.ts";
import { formatTuningFile } from "../../shared/sim/tuning-file.ts";

export const CLI = fileURLToPath(new URL("../../server/cli.ts", import.meta.url));
const COMPILE_CACHE = fileURLToPath(new URL("../../node_modules/.cache/node", import.meta.url));

export interface TestServerOptions {
  /** Flags of `necking serve`. They beat the defaults: loopback, any port, a temporary data folder, no limit of rate or load. */
  args?: string[];
  env?: Record<string, string>;
  /** Served as a tuning file, which also makes every match unrated. */
  tuning?: Record<string, number>;
  clientDir?: string;
  /** What comes before `serve`; by default this Node and the source. */
  command?: string[];
}

// oxlint-disable-next-line typescript/no-explicit-any -- a test asserts the shape that it expects
export type Json = any;

export interface Answer {
  status: number;
  headers: Headers;
  /** Parsed when it is JSON, and otherwise text. */
  body: Json;
}

export interface Api {
  /** With no trailing slash. */
  url: string;
  get(path: string, headers?: Record<string, string>): Promise<Answer>;
  /** A string or bytes are sent as they are, anything else as JSON. */
  post(path: string, body?: unknown, headers?: Record<string, string>): Promise<Answer>;
}

export interface TestServer extends Api {
  port: number;
  pid: number;
  dataDir: string;
  /** Every line of its log so far. */
  logs: Json[];
  /** Its exit code, or the signal that ended it. */
  exited: Promise<number | string>;
  signal(signal: NodeJS.Signals): void;
  /** The sum of the series in `/metrics` that begin with this text, such as `necking_players{role="fighter"}`. */
  metric(series: string): Promise<number>;
  /** Kills it unless it has exited, and starts it again on the same port and data. `pid`, `logs` and `exited` are then new. */
  restart(changes?: Pick<TestServerOptions, "args" | "env" | "command">): Promise<void>;
  /** Kills it, and removes its temporary files. */
  stop(): Promise<void>;
}

export function apiAt(url: string): Api {
  async function request(path: string, init: RequestInit): Promise<Answer> {
    const response = await fetch(`${url}/${path.replace(/^\//, "")}`, init);
    const isJson = response.headers.get("content-type")?.startsWith("application/json");
    return {
      status: response.status,
      headers: response.headers,
      body: await (isJson ? response.json() : response.text()),
    };
  }
  return {
    url,
    get: (path, headers) => request(path, { headers }),
    post(path, body = {}, headers) {
      const raw = typeof body === "string" || body instanceof Uint8Array ? (body as BodyInit) : JSON.stringify(body);
      return request(path, { method: "POST", body: raw, headers: { "content-type": "application/json", ...headers } });
    },
  };
}

/** See `TestServer.metric`. */
export async function metricAt(api: Api, series: string, password = ""): Promise<number> {
  return metricIn((await api.get("metrics", secretHeader(password))).body, series);
}

/** The body of `/healthz`, without what a busy test machine adds to it. */
export async function healthAt(api: Api): Promise<Json> {
  const { status, body } = await api.get("healthz");
  return status === 200 ? { ...body, lateTicks: undefined } : { status };
}

export function metricIn(scrape: string, series: string): number {
  const lines = scrape.split("\n").filter((line) => line.startsWith(series));
  return lines.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}

/** The test's own environment, without anything that would configure a server. */
export function cleanEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !/^(NECKING_|PORT$)/.test(name));
  // Halves the time that a server takes to start from source.
  return { NODE_COMPILE_CACHE: COMPILE_CACHE, ...Object.fromEntries(kept) };
}

/** Runs `necking` in a folder until it ends. A server that does start listens on loopback only. */
export function runCommand(cwd: string, ...args: string[]) {
  const env = { ...cleanEnvironment(), NECKING_HOST: "127.0.0.1", NECKING_PORT: "0", NODE_EXTRA_CA_CERTS: "" };
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, [CLI, ...args], { cwd, env, timeout: 100_000 }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

/** `necking serve` in a child process. Rejects with what it printed if it does not start. */
export async function startTestServer(options: TestServerOptions = {}): Promise<TestServer> {
  const folder = mkdtempSync(join(tmpdir(), "necking-server-"));
  const dataDir = join(folder, "data");
  const env: NodeJS.ProcessEnv = {
    ...cleanEnvironment(),
    NECKING_HOST: "127.0.0.1",
    NECKING_PORT: "0",
    NECKING_DATA_DIR: dataDir,
    NECKING_RATE_LIMIT: "0",
    NECKING_MAX_LOAD: "0",
    NECKING_CLIENT_DIR: options.clientDir,
    NECKING_TUNING: options.tuning && join(folder, "tuning.json"),
    ...options.env,
  };
  if (options.tuning) writeFileSync(join(folder, "tuning.json"), formatTuningFile(options.tuning));

  let running = await spawnServer(options, env, folder).catch((error: unknown) => {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  });
  const { port } = running;
  const api = apiAt(`http://127.0.0.1:${port}`);
  const password = /--password[= ](\S+)/.exec(options.args?.join(" ") ?? "")?.[1] ?? env.NECKING_PASSWORD;
  return {
    ...api,
    port,
    dataDir,
    get pid() {
      return running.child.pid!;
    },
    get logs() {
      return running.logs;
    },
    get exited() {
      return running.exited;
    },
    signal: (signal) => void running.child.kill(signal),
    metric: (series) => metricAt(api, series, password),
    async restart(changes = {}) {
      await running.kill();
      running = await spawnServer(
        { ...options, ...changes },
        { ...env, ...changes.env, NECKING_PORT: String(port) },
        folder,
      );
    },
    async stop() {
      await running.kill();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** In a folder of its own, away from any `.env` of this checkout. */
async function spawnServer({ command, args = [] }: TestServerOptions, env: NodeJS.ProcessEnv, cwd: string) {
  const [program, ...before] = command ?? [process.execPath, CLI];
  const child = spawn(program!, [...before, "serve", ...args], { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  const onExit = () => void child.kill("SIGKILL");
  process.once("exit", onExit);
  const exited = new Promise<number | string>((resolve) =>
    child.once("close", (code, signal) => resolve(code ?? signal!)),
  );
  async function kill() {
    onExit();
    await exited;
    process.off("exit", onExit);
  }

  const logs: Json[] = [];
  let complaints = "";
  child.stderr.on("data", (chunk) => (complaints += chunk));
  const listening = new Promise<number>((resolve) => {
    createInterface(child.stdout).on("line", (line) => {
      logs.push(JSON.parse(line));
      if (logs.at(-1)!.port) resolve(logs.at(-1)!.port);
    });
  });
  const port = await Promise.race([listening, exited.then(() => undefined)]);
  if (port !== undefined) return { child, port, logs, exited, kill };
  await kill();
  throw new Error(`The server exited with ${await exited}: ${complaints}`);
}
