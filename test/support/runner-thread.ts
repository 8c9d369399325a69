/** A worker thread that runs one match, with nothing but `postMessage` between it and its room. */
import { parentPort, workerData } from "node:worker_threads";
import { runnersOn } from "../../server/match/runner.ts";
import { Ticker } from "../../server/match/ticker.ts";
import { loadPhysics } from "../../shared/sim/physics.ts";

await loadPhysics();
const createRunner = runnersOn(new Ticker({ now: () => performance.now(), setTimeout }));
parentPort!.on(
  "message",
  createRunner(workerData, (report) => parentPort!.postMessage(report)),
);
