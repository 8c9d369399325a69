import { measurementsOf, type Stage } from "../../../shared/protocol/stage.ts";
import { measureAnatomy } from "../giraffe/anatomy.ts";
import type { GiraffeShape } from "../giraffe/shape/giraffe-shape.ts";
import type { Detail } from "../quality.ts";
import type { Baked, BakeJob } from "./jobs.ts";
import { download } from "../../download.ts";

export interface BakedStage {
  readonly land: Baked["land"];
  readonly shape: GiraffeShape;
  /** By seat. */
  readonly patches: readonly Baked["patches"][];
}

type Result = Baked[keyof Baked];

/** The latest of each kind, and for patches of each seat. */
const kept = new Map<string, { readonly job: string; readonly result: Promise<Result> }>();
let waiting: { readonly job: BakeJob; readonly resolve: (result: Result | Promise<Result>) => void }[] = [];
let worker: Worker | "unusable" | undefined;

/** Meshes and paints in a worker, so that the page goes on answering. This file does not load Babylon. */
export async function bakeStage(
  { arena, rig }: Stage,
  seats: number,
  detail: Detail,
  isDraft: boolean,
): Promise<BakedStage> {
  const giraffe = { rig, detail: isDraft ? "low" : detail.giraffe };
  const [land, mesh, ...patches] = await Promise.all([
    bake({ kind: "land", arena, detail }),
    bake({ kind: "mesh", ...giraffe }),
    ...Array.from({ length: seats }, (_, seat) => bake({ kind: "patches", ...giraffe, seat }, seat)),
  ]);
  return { land, shape: { mesh, anatomy: measureAnatomy(rig) }, patches };
}

function bake<Job extends BakeJob>(job: Job, seat = 0): Promise<Baked[Job["kind"]]> {
  const [slot, key] = [`${job.kind} ${seat}`, measurementsOf(job)];
  if (kept.get(slot)?.job !== key) kept.set(slot, { job: key, result: run(job) });
  return kept.get(slot)!.result as Promise<Baked[Job["kind"]]>;
}

async function run(job: BakeJob): Promise<Result> {
  worker ??= startWorker();
  if (worker === "unusable") return (await download(import("./jobs.ts"))).runBakeJob(job);
  worker.postMessage(job);
  return new Promise((resolve) => waiting.push({ job, resolve }));
}

/** Where workers are missing or blocked, or a job throws, the page does the work itself and gets any error as its own. */
function startWorker(): Worker | "unusable" {
  try {
    const started = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    started.addEventListener("message", ({ data }: MessageEvent<Result>) => waiting.shift()?.resolve(data));
    started.addEventListener("error", (event) => {
      event.preventDefault();
      started.terminate();
      worker = "unusable";
      for (const { job, resolve } of waiting) resolve(run(job));
      waiting = [];
    });
    return started;
  } catch {
    return "unusable";
  }
}
