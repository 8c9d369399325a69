import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readConfig } from "../../../server/config/config.ts";
import { startServer, type RunningServer } from "../../../server/main/start.ts";

/** The real server in this process, on loopback unless `changes` to its flags say otherwise, with a store that goes when the process does. */
export function startRealServer(changes: Record<string, string> = {}): Promise<RunningServer> {
  const dataDir = mkdtempSync(join(tmpdir(), "necking-bench-"));
  process.on("exit", () => rmSync(dataDir, { recursive: true, force: true }));
  const flags = {
    host: "127.0.0.1",
    port: 0,
    "data-dir": dataDir,
    "rate-limit": 0,
    "max-matches": 1000,
    "max-load": 0,
    "log-level": "error",
    ...changes,
  };
  const args = Object.entries(flags).flatMap(([flag, value]) => [`--${flag}`, String(value)]);
  return startServer(readConfig(args, {}));
}
