import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { ROOT } from "./shipping.ts";

export interface Service {
  readonly environment: Record<string, string>;
  readonly ports?: { host_ip?: string; published?: string; target: number; protocol: string }[];
  readonly volumes: { source: string; target: string }[];
  readonly entrypoint: string[] | null;
  readonly stop_grace_period: string;
}

/** The services of a shipped compose file, as Compose resolves them beside this `.env`. `.ci/run` installs Compose. */
export function composed(file: string, envFile?: string, shell: object = {}): Record<string, Service> {
  const cwd = mkdtempSync(join(tmpdir(), "necking-compose-"));
  const env = { PATH: [join(ROOT, ".cache/compose/bin"), process.env.PATH].join(delimiter), ...shell };
  try {
    copyFileSync(join(ROOT, file), join(cwd, file));
    if (envFile !== undefined) writeFileSync(join(cwd, ".env"), envFile);
    const args = ["-f", file, "config", "--format", "json"];
    const json = execFileSync("docker-compose", args, { cwd, env, encoding: "utf8", stdio: "pipe" });
    // It prints a dollar doubled, and null for a variable that it does not pass on.
    return JSON.parse(json.replaceAll("$$", "$"), (_key, value) => value ?? undefined).services;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
