import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished } from "vitest";
import { eventually } from "./player.ts";
import { apiAt, cleanEnvironment, type Api } from "./server.ts";

export const ROOT = join(import.meta.dirname, "../..");

/** This checkout's. Builds of the same sources elsewhere find its compressed files here, and skip most of their work. */
export const BUILD_CACHE = resolve(ROOT, process.env.CACHE_DIR || "node_modules/.cache");

const NOT_IN_A_CLONE = [".git", "node_modules", "dist", "necking-data"];

export interface Shell {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

/** A user's shell, with `bin` first on its PATH and nothing of what npm and Vitest have set for this test. */
export function shellIn(cwd: string, bin?: string): Shell {
  const kept = Object.entries(cleanEnvironment()).filter(([name]) => !/^(npm_|VITEST|(NODE_ENV|INIT_CWD)$)/.test(name));
  const path = process.env.PATH!.split(delimiter).filter((folder) => !folder.includes("node_modules"));
  const PATH = [...(bin ? [bin] : []), ...path].join(delimiter);
  const npm = { npm_config_prefer_offline: "true", npm_config_audit: "false" };
  return { cwd, env: { ...Object.fromEntries(kept), ...npm, PATH, CACHE_DIR: BUILD_CACHE } };
}

/** Its standard output. Rejects with its error output. Installs are heavy, so it gives way to other tests. */
export async function run(shell: Shell, program: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)("nice", [program, ...args], { ...shell, maxBuffer: 1e8 })).stdout.trim();
}

/** A repository of the working tree as it is now, so that work which is not yet committed is tested too. */
export async function commitWorkingTree(folder: string): Promise<void> {
  for (const name of readdirSync(ROOT).filter((entry) => !NOT_IN_A_CLONE.includes(entry))) {
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  }
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
  await run(shellIn(folder), "git", "init");
  await run(shellIn(folder), "git", "add", ".");
  await run(shellIn(folder), "git", ...identity, "commit", "--no-verify", "--message=Test");
}

export interface Launched extends Api {
  /** All that it has printed, on either stream. */
  readonly output: string;
  /** The server's own, which is not the command's under npm or buildah. */
  readonly pid: number;
  /** Sends SIGTERM, to the command unless told otherwise, and gives the command's exit code. */
  terminate(pid?: number): Promise<number | null>;
}

/** Runs any command that ends up in `necking serve`, on loopback, until it prints its address. */
export async function launch(shell: Shell, program: string, ...args: string[]): Promise<Launched> {
  const child = spawn(program, [...args, "--host=127.0.0.1", "--port=0"], {
    ...shell,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const exited = once(child, "close");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));

  const announcement = /"pid":(\d+).*Open (http:\S+)/;
  const running = () => child.exitCode === null && child.signalCode === null;
  const serverPid = () => Number(announcement.exec(output)?.[1] ?? child.pid);
  onTestFinished(() => {
    if (running()) process.kill(serverPid(), "SIGKILL");
  });
  await eventually(() => expect(announcement.test(output) || !running(), output).toBe(true), 580_000);
  expect(output).toMatch(announcement);
  return {
    ...apiAt(announcement.exec(output)![2]!.replace(/\/$/, "")),
    output,
    pid: serverPid(),
    async terminate(pid = child.pid!) {
      process.kill(pid, "SIGTERM");
      return (await exited)[0];
    },
  };
}
