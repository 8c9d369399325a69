// Runs before anything is installed, on whichever Node the machine has: so plain JavaScript, and no packages.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

/** @returns {Record<string, { version?: string, optional?: boolean }>} */
function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, "utf8")).packages : {};
}

function isInstalled() {
  const installed = packagesIn("node_modules/.package-lock.json");
  return Object.entries(packagesIn("package-lock.json")).every(([path, { version, optional }]) => {
    if (path === "") return true;
    return path in installed ? installed[path].version === version && existsSync(path) : optional;
  });
}

if (!isInstalled()) {
  console.error("Installing packages…");
  // npm's report goes to stderr, so that a command's own output can be piped.
  const { status } = spawnSync("npm ci --include=dev --no-audit --no-fund --loglevel=error", {
    shell: true,
    stdio: ["ignore", 2, 2],
    env: { ...process.env, NECKING_SKIP_BUILD: "1" },
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (!["node", "node.exe"].some((name) => existsSync(`node_modules/node/bin/${name}`))) {
  console.error('Node 24 is not in node_modules. Let npm run install scripts, then run "npm rebuild node".');
  process.exit(1);
}

// The scripts that serve begin with `exec`, or a SIGTERM to npm would end the shell and leave the server running.
// Windows has no such command.
if (process.platform === "win32") writeFileSync("node_modules/.bin/exec.cmd", "@%*\r\n");
