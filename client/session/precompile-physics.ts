import { loadPhysics } from "../../shared/sim/physics.ts";

/** Play begins cold rather than wait longer than this. */
const MOST_WAIT_MS = 4000;

let compiling: Promise<void> | undefined;

/**
 * Loads the physics, and has a worker use it first. Chromium compiles each WebAssembly function at its first call,
 * which stops a slow phone's page for over a second, and it shares the compiled code between threads.
 */
export async function loadPrecompiledPhysics(): Promise<void> {
  // First, so that the worker finds the file in the cache.
  await loadPhysics();
  await (compiling ??= precompile().catch(() => undefined));
}

async function precompile(): Promise<void> {
  const worker = new Worker(new URL("./precompile-worker.ts", import.meta.url), { type: "module" });
  await new Promise((resolve) => {
    worker.addEventListener("message", resolve);
    worker.addEventListener("error", (event) => resolve(event.preventDefault()));
    setTimeout(resolve, MOST_WAIT_MS);
  });
  worker.terminate();
}
