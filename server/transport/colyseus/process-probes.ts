import { matchMaker } from "@colyseus/core";
import { within } from "../../base/timeout.ts";
import type { RoomEntry } from "./registry.ts";

const ANSWER_MS = 200;
/** A process that has answered is trusted for this long. */
const TRUST_MS = 100;

/** Tells whether the process that holds a room answers right now. A stalled one looks alive in Redis for seconds. */
export class ProcessProbes {
  readonly #probes = new Map<string, Promise<boolean>>();

  answers({ processId, roomId }: RoomEntry): Promise<boolean> {
    if (processId === matchMaker.processId) return Promise.resolve(true);
    const known = this.#probes.get(processId);
    if (known) return known;
    // Until this call ends, by an answer or Colyseus's own time limit, nobody waits for that process again.
    const call = matchMaker.remoteRoomCall(roomId, "roomId").then(
      () => true,
      () => false,
    );
    void call.then(() => setTimeout(() => this.#probes.delete(processId), TRUST_MS));
    const probe = within(ANSWER_MS, call).then(Boolean);
    this.#probes.set(processId, probe);
    return probe;
  }
}
