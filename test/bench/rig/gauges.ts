import { setTimeout as delay } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** Of the whole process, so the collector's and the store's threads count too. */
export function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Wraps a method of a class. `around` calls `proceed` to run the original. Returns what undoes it. */
export function intercept<Target extends object>(
  prototype: Target,
  method: keyof Target,
  around: (self: Target, proceed: () => unknown) => unknown,
): () => void {
  const original = prototype[method] as (...args: unknown[]) => unknown;
  prototype[method] = function (this: Target, ...args: unknown[]) {
    return around(this, () => original.apply(this, args));
  } as Target[keyof Target];
  return () => (prototype[method] = original as Target[keyof Target]);
}

/** Adds up the CPU time spent in a method. */
export function timeMethod<Target extends object>(prototype: Target, method: keyof Target) {
  const gauge = {
    ms: 0,
    calls: 0,
    remove: intercept(prototype, method, (_, proceed) => {
      const startMs = cpuMs();
      const result = proceed();
      gauge.ms += cpuMs() - startMs;
      gauge.calls++;
      return result;
    }),
  };
  return gauge;
}

/** What survives collection: the JavaScript heap, buffers and all of Rapier's wasm memory. */
export async function retainedMegabytes(): Promise<number> {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc") as () => void;
  // Finalisers run between collections, and free more.
  for (let pass = 0; pass < 3; pass++) {
    collect();
    await delay(20);
  }
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}
