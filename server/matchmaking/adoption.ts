import { hostname } from "node:os";
import type { Log } from "../base/log.ts";
import type { RoomKeeper } from "../room/room-keeper.ts";
import type { SeenOwner } from "../store/rooms.ts";
import { ROOM_FORMAT } from "../room/stored-room.ts";
import type { Store } from "../store/store.ts";

const LOOK_EVERY_MS = 1000;
/** An owner is dead once its sign of life has stood still for this many looks, if its cluster has lost it too. */
const LOOKS_IN_CLUSTER = 3;
/** Where no cluster can say. */
const LOOKS_ALONE = 8;

interface AdoptionNeeds {
  readonly store: Pick<Store, "rooms">;
  readonly keeper: Pick<RoomKeeper, "owner">;
  readonly log: Log;
}

interface Adopter {
  readonly isDraining: boolean;
  wake(id: string): Promise<unknown>;
  /** The ids of the cluster's living processes; undefined with no cluster, or while it cannot tell. */
  livingProcesses(): Promise<ReadonlySet<string> | undefined>;
}

/**
 * Finds the rooms of processes that have died or stopped, and wakes them here. It counts its own looks and reads no
 * clock, so an outage of the store, or a stall of this process, makes nobody seem dead.
 */
export class Adoption {
  readonly #needs: AdoptionNeeds;
  readonly #adopter: Adopter;
  #unchanged = new Map<string, { readonly beat: number; readonly looks: number }>();
  #timer: NodeJS.Timeout | undefined;
  #isFirstLook = true;
  #isClosed = false;

  constructor(needs: AdoptionNeeds, adopter: Adopter) {
    this.#needs = needs;
    this.#adopter = adopter;
    void this.#run();
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
  }

  async #run(): Promise<void> {
    try {
      await this.#dismissDead();
      await this.#wakeOrphans();
    } catch (error) {
      this.#unchanged.clear();
      this.#needs.log.debug({ err: error }, "could not look for rooms to take over");
    }
    if (!this.#isClosed) this.#timer = setTimeout(() => void this.#run(), LOOK_EVERY_MS);
  }

  async #dismissDead(): Promise<void> {
    const { store, keeper, log } = this.#needs;
    const others = (await store.rooms.owners()).filter(({ id }) => id !== keeper.owner.id);
    const before = this.#unchanged;
    const looksAt = ({ id, beat }: SeenOwner): number =>
      before.get(id)?.beat === beat ? before.get(id)!.looks + 1 : 0;
    this.#unchanged = new Map(others.map((owner) => [owner.id, { beat: owner.beat, looks: looksAt(owner) }]));

    const silent = others.filter((owner) => looksAt(owner) >= LOOKS_IN_CLUSTER);
    const living = silent.length > 0 ? await this.#adopter.livingProcesses() : undefined;
    const dead = silent.filter((owner) => (living ? !living.has(owner.id) : looksAt(owner) >= LOOKS_ALONE));
    for (const owner of this.#isFirstLook ? others.filter(isGoneFromThisMachine) : dead) {
      const rooms = await store.rooms.dismiss(owner);
      if (rooms > 0) log.warn({ processId: owner.id, rooms }, "a dead process has left rooms");
    }
    this.#isFirstLook = false;
  }

  async #wakeOrphans(): Promise<void> {
    const { store, log } = this.#needs;
    const startMs = performance.now();
    const ids = this.#adopter.isDraining ? [] : await store.rooms.orphans(ROOM_FORMAT);
    let rooms = 0;
    for (const id of ids) if (await this.#adopter.wake(id)) rooms++;
    if (rooms > 0) log.info({ rooms, ms: Math.round(performance.now() - startMs) }, "resumed rooms");
  }
}

/** A restarted container has its predecessor's host name and process id. */
function isGoneFromThisMachine({ host, pid }: SeenOwner): boolean {
  if (host !== hostname()) return false;
  try {
    // Signal 0 only asks whether the process exists.
    return pid === process.pid || !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}
