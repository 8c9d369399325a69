import { parentPort } from "node:worker_threads";
import { loadPhysics } from "../../../shared/sim/physics.ts";
import { playDuel, type Duel } from "./duel.ts";

await loadPhysics();
parentPort!.on("message", (duel: Duel) => parentPort!.postMessage(playDuel(duel)));
