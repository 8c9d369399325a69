import { within } from "../base/timeout.ts";
import type { Owner, RoomParting, RoomTable, RoomWrite } from "../store/rooms.ts";
import type { Store } from "../store/store.ts";
import type { RoomNote, UnsavedRooms } from "../store/unsaved-rooms.ts";
import type { Log } from "../base/log.ts";
import type { Metrics } from "../base/metrics.ts";

/** With the time that a write takes, the most play that a crash can lose. */
const WRITE_EVERY_MS = 500;
const RETRY_MS = 2000;
/** Nobody waits longer than this for the database to take a room. It goes to the data folder instead. */
const PATIENCE_MS = 1000;
/** Longer, because a process that takes the room over reads only the database; but within the shipped nginx's 5 s. */
export const CLUSTER_PATIENCE_MS = 4000;
/** A shutdown waits this long for a room to be stored. */
const SUSPEND_MS = 5000;
/** After a stall this long, another process may have taken rooms. */
const STALL_MS = 3000;

export interface RoomSnapshot extends Omit<RoomWrite, "isNew"> {
  /** Call once it is committed. */
  confirm(): void;
}

interface KeeperNeeds {
  readonly config: { readonly redisUrl: string | undefined };
  readonly store: Pick<Store, "rooms" | "unsavedRooms">;
  readonly log: Log;
  readonly metrics: Metrics;
}

/** What the keeper needs of a room. */
export interface KeptRoom {
  readonly id: string;
  readonly epoch: number;
  /** Undefined when there is nothing new to store. */
  snapshot(): Promise<RoomSnapshot | undefined>;
  /** Its lobby as it is now, with the checkpoint that the store has. */
  note(): Omit<RoomNote, "isNew">;
  /** Another process has the room now. */
  letGo(): void;
}

/**
 * Writes this process's rooms to the store twice a second, in one transaction and away from the tick. Each write is also
 * the process's sign of life, and tells it which rooms are still its own. No match ever waits for one.
 */
export class RoomKeeper {
  readonly owner: Owner;
  readonly #table: RoomTable;
  readonly #unsaved: UnsavedRooms;
  readonly #patienceMs: number;
  readonly #log: Log;
  readonly #metrics: Metrics;
  /** Whether each is known to be in the store. */
  readonly #rooms = new Map<KeptRoom, boolean>();
  readonly #partings = new Map<string, RoomParting>();
  /** When each room that has a note in the data folder was last noted. */
  readonly #notedAtMs = new Map<string, number>();
  readonly #deleting = new Map<string, Promise<void>>();
  readonly #timer = setInterval(() => this.#onTimer(), WRITE_EVERY_MS);
  #due = new Set<KeptRoom>();
  #writing: Promise<unknown> = Promise.resolve();
  #nextWrite: Promise<boolean> | undefined;
  #writingSinceMs = Infinity;
  #failedAtMs: number | undefined;
  #awakeAtMs = performance.now();
  #checkAfterStall: Promise<unknown> | undefined;

  constructor(owner: Owner, { config, store, log, metrics }: KeeperNeeds) {
    this.owner = owner;
    this.#table = store.rooms;
    this.#unsaved = store.unsavedRooms;
    this.#patienceMs = config.redisUrl ? CLUSTER_PATIENCE_MS : PATIENCE_MS;
    this.#log = log;
    this.#metrics = metrics;
  }

  add(room: KeptRoom, isStored: boolean): void {
    this.#rooms.set(room, isStored);
    this.#partings.delete(room.id);
  }

  /** Resolves when a crash could no longer undo the lobby's changes, or neither the database nor the disk takes them. */
  async keep(room: KeptRoom): Promise<void> {
    const isStuck = this.#failedAtMs !== undefined || performance.now() - this.#writingSinceMs > this.#patienceMs;
    if (isStuck || !(await within(this.#patienceMs, this.#write([room])))) await this.#note(room);
  }

  /** Stores the room for any process to take. Resolves to whether that worked. */
  async suspend(room: KeptRoom): Promise<boolean> {
    // A write that a stall has broken off fails once, so there is a second try.
    const written = this.#write([room]).then((isWritten) => isWritten || this.#write([room]));
    const isStored = (await within(SUSPEND_MS, written)) ?? false;
    if (!isStored) await this.#note(room);
    this.part(room, "suspended");
    return isStored;
  }

  /** The room is no longer this process's. The store is told, however long that takes. */
  part({ id, epoch }: Pick<KeptRoom, "id" | "epoch">, fate: RoomParting["fate"]): void {
    for (const room of this.#rooms.keys()) if (room.id === id && room.epoch === epoch) this.#rooms.delete(room);
    this.#partings.set(id, { id, epoch, fate });
    if (fate !== "suspended") void this.#dropNote(id);
    if (this.#failedAtMs === undefined) void this.#write([]);
  }

  /** The room has closed. Its row goes once `after` has resolved. */
  markDeleted(room: KeptRoom, after: Promise<unknown>): void {
    const deleting = after.then(() => this.part(room, "deleted")).finally(() => this.#deleting.delete(room.id));
    this.#deleting.set(room.id, deleting);
  }

  /** The room has closed, though the store may not know yet. */
  isDeleted(id: string): boolean {
    return this.#deleting.has(id) || this.#partings.get(id)?.fate === "deleted";
  }

  /** Resolves at once, unless the process has just stalled: then it first learns which rooms it has lost. */
  async confirmOwnership(): Promise<void> {
    const nowMs = performance.now();
    if (nowMs - this.#awakeAtMs > STALL_MS && this.#rooms.size > 0) {
      this.#checkAfterStall = within(RETRY_MS, this.#write([]));
    }
    this.#awakeAtMs = nowMs;
    await this.#checkAfterStall;
  }

  /** Call when no room is left. */
  async close(): Promise<void> {
    clearInterval(this.#timer);
    await Promise.all(this.#deleting.values());
    const farewell = this.#write([]).then(() => this.#table.dismiss({ id: this.owner.id }));
    await within(RETRY_MS, farewell).catch(() => {});
  }

  #onTimer(): void {
    void this.confirmOwnership();
    const isIdle = this.#rooms.size === 0 && this.#partings.size === 0;
    const isResting = performance.now() - (this.#failedAtMs ?? -Infinity) < RETRY_MS;
    if (!isIdle && !isResting) void this.#write(this.#rooms.keys());
  }

  /** One write runs at a time, and all that is asked for meanwhile shares the next. */
  #write(rooms: Iterable<KeptRoom>): Promise<boolean> {
    for (const room of rooms) this.#due.add(room);
    this.#nextWrite ??= this.#writing.then(() => {
      this.#nextWrite = undefined;
      return this.#commit();
    });
    return (this.#writing = this.#nextWrite);
  }

  async #commit(): Promise<boolean> {
    const due = this.#due;
    const stored = [...this.#rooms].flatMap(([room, isStored]) => (isStored ? room : []));
    const partings = [...this.#partings.values()];
    this.#due = new Set();
    this.#writingSinceMs = performance.now();
    try {
      const snapshots = new Map<KeptRoom, RoomSnapshot>();
      // One after another, so that ticks run in between.
      for (const room of due) {
        const snapshot = this.#rooms.has(room) && (await this.#snapshotOf(room));
        if (snapshot) snapshots.set(room, snapshot);
      }
      const writes = Array.from(snapshots, ([room, snapshot]) => ({ ...snapshot, isNew: !this.#rooms.get(room) }));
      const owned = await this.#table.write(this.owner, writes, partings);

      // A note that was made during this write may be newer.
      const outdated = writes.filter(({ id }) => this.#notedAtMs.get(id)! < this.#writingSinceMs);
      await Promise.all(outdated.map(({ id }) => this.#dropNote(id)));
      for (const write of writes) this.#metrics.checkpointBytes.inc(sizeOf(write));
      for (const parting of partings) if (this.#partings.get(parting.id) === parting) this.#partings.delete(parting.id);
      for (const room of new Set([...stored, ...snapshots.keys()])) {
        this.#settle(room, owned.get(room.id) === room.epoch, snapshots.get(room));
      }
      if (this.#failedAtMs !== undefined) this.#log.info("rooms are stored again");
      this.#failedAtMs = undefined;
      return true;
    } catch (error) {
      this.#metrics.storeErrors.inc();
      if (this.#failedAtMs === undefined) this.#log.error({ err: error }, "rooms cannot be stored; matches go on");
      this.#failedAtMs = performance.now();
      return false;
    } finally {
      this.#writingSinceMs = Infinity;
    }
  }

  /** One room that throws must not keep the others from being stored. */
  #snapshotOf(room: KeptRoom): Promise<RoomSnapshot | undefined> {
    return room.snapshot().catch((error: unknown) => {
      this.#log.error({ matchId: room.id, err: error }, "a room could not be checkpointed");
      return undefined;
    });
  }

  #settle(room: KeptRoom, isOwned: boolean, snapshot: RoomSnapshot | undefined): void {
    if (!this.#rooms.has(room)) return;
    if (isOwned) {
      this.#rooms.set(room, true);
      return snapshot?.confirm();
    }
    this.#log.warn({ matchId: room.id }, "another process has taken a room over");
    this.#rooms.delete(room);
    void this.#dropNote(room.id);
    room.letGo();
  }

  async #note(room: KeptRoom): Promise<void> {
    if (!this.#rooms.has(room)) return;
    this.#notedAtMs.set(room.id, performance.now());
    await this.#unsaved.write(this.owner, { ...room.note(), isNew: !this.#rooms.get(room) });
  }

  async #dropNote(id: string): Promise<void> {
    if (this.#notedAtMs.delete(id)) await this.#unsaved.remove(id);
  }
}

function sizeOf({ data, parts }: RoomWrite): number {
  return [...parts.values()].reduce((bytes, part) => bytes + part.length, Buffer.byteLength(data));
}
