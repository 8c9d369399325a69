/**
 * Open rooms, and the processes that own them. Taking a room raises its epoch, and a write counts only while its
 * process owns the room at the epoch that it names. Every transaction locks an owner's row before any room's.
 */
import type { RecordedSeat } from "../../shared/protocol/records.ts";
import type { Ending } from "../../shared/protocol/view.ts";
import { causeOf } from "./health.ts";
import { offered, type Database, type Tables } from "./tables.ts";

/** Keeps a statement within both databases' limits on parameters. */
const ROWS_AT_ONCE = 500;

export interface Owner {
  readonly id: string;
  readonly host: string;
  readonly pid: number;
}

/** `beat` rises with each of its writes. Others watch it, so that no two clocks are ever compared. */
export interface SeenOwner extends Owner {
  readonly beat: number;
}

export interface RoomRow {
  readonly id: string;
  readonly epoch: number;
  /** The version of `data` and of the parts. */
  readonly format: number;
  readonly data: string;
  /** A pseudonym of the address that opened it; empty for a quick match. */
  readonly creator: string;
  /** While a match runs: the id that its result will have. */
  readonly resultId: string | undefined;
}

export interface RoomWrite extends RoomRow {
  /** No write of it is known to have been committed. */
  readonly isNew: boolean;
  /** The checkpoint's parts that have changed, by number. */
  readonly parts: ReadonlyMap<number, Uint8Array>;
  /** Deletes its other parts. */
  readonly replacesParts: boolean;
}

/** Giving a room up: for good, for any process to take at once, or to sleep until a time in ms since 1970. */
export interface RoomParting {
  readonly id: string;
  readonly epoch: number;
  readonly fate: "deleted" | "suspended" | number;
}

export interface FoundRoom extends RoomRow {
  readonly owner: string | undefined;
  readonly isAsleep: boolean;
}

export interface ClaimedRoom extends RoomRow {
  readonly parts: ReadonlyMap<number, Uint8Array>;
  /** Set if the running match's result was stored after the room's last write. */
  readonly result: { readonly ending: Ending; readonly seats: readonly RecordedSeat[] } | undefined;
}

/** Every method rejects while the database is down. */
export class RoomTable {
  /** Why the last `write` failed, if it did. */
  fault: string | undefined;
  readonly #db: Database;
  readonly #now: () => number;

  constructor(db: Database, now: () => number) {
    this.#db = db;
    this.#now = now;
  }

  /** One transaction. Resolves to the epoch of each room that `owner` had, once the writes were made. */
  write(owner: Owner, writes: readonly RoomWrite[], partings: readonly RoomParting[]): Promise<Map<string, number>> {
    const writing = this.#db.transaction().execute(async (db) => {
      await beat(db, owner);
      for (const rows of batchesOf(writes.filter(({ isNew }) => isNew))) {
        const values = rows.map((row) => columnsOf(row, owner));
        await db
          .insertInto("rooms")
          .values(values)
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      }
      const rows = await db.selectFrom("rooms").select(["id", "epoch"]).where("owner", "=", owner.id).execute();
      const owned = new Map(rows.map(({ id, epoch }) => [id, epoch]));
      const isOwned = ({ id, epoch }: RoomWrite | RoomParting): boolean => owned.get(id) === epoch;
      for (const batch of batchesOf(writes.filter(isOwned))) await overwrite(db, owner, batch);
      for (const parting of partings.filter(isOwned)) await part(db, parting);
      return owned;
    });
    writing.then(
      () => (this.fault = undefined),
      (error: unknown) => (this.fault = causeOf(error)),
    );
    return writing;
  }

  async find(id: string): Promise<FoundRoom | undefined> {
    const row = await this.#db.selectFrom("rooms").selectAll().where("id", "=", id).executeTakeFirst();
    if (!row || (row.asleep_until ?? Infinity) <= this.#now()) return undefined;
    return { ...rowOf(row), owner: row.owner ?? undefined, isAsleep: row.asleep_until !== null };
  }

  /** Undefined if it is gone, or another process has it. */
  claim(id: string, owner: Owner): Promise<ClaimedRoom | undefined> {
    return this.#db.transaction().execute(async (db) => {
      await beat(db, owner);
      const row = await db
        .updateTable("rooms")
        .set((room) => ({ owner: owner.id, epoch: room("epoch", "+", 1), asleep_until: null }))
        .where("id", "=", id)
        .where((room) => room.or([room("owner", "is", null), room("owner", "=", owner.id)]))
        .returningAll()
        .executeTakeFirst();
      if (!row) return undefined;
      const parts = await db.selectFrom("room_parts").select(["part", "bytes"]).where("room_id", "=", id).execute();
      const results = db.selectFrom("results").select(["ending", "seats"]);
      const result = await results.where("id", "=", row.result_id ?? "").executeTakeFirst();
      return {
        ...rowOf(row),
        parts: new Map(parts.map(({ part: number, bytes }) => [number, new Uint8Array(bytes)])),
        result: result && { ending: result.ending, seats: JSON.parse(result.seats) as RecordedSeat[] },
      };
    });
  }

  /** The rooms that are awake and wait for a process, in formats up to this one. Running matches come first. */
  async orphans(format: number): Promise<string[]> {
    const rows = await this.#db
      .selectFrom("rooms")
      .select(["id", "result_id"])
      .where("owner", "is", null)
      .where("asleep_until", "is", null)
      .where("format", "<=", format)
      .execute();
    return rows.sort((a, b) => Number(a.result_id === null) - Number(b.result_id === null)).map(({ id }) => id);
  }

  owners(): Promise<SeenOwner[]> {
    return this.#db.selectFrom("owners").selectAll().execute();
  }

  /** Makes orphans of its rooms, unless it has written since `beat`. Resolves to their number. */
  dismiss(owner: Pick<SeenOwner, "id"> & Partial<SeenOwner>): Promise<number> {
    return this.#db.transaction().execute(async (db) => {
      const deletion = db.deleteFrom("owners").where("id", "=", owner.id).returning("id");
      const gone = await (owner.beat === undefined ? deletion : deletion.where("beat", "=", owner.beat)).execute();
      if (gone.length === 0) return 0;
      const release = db.updateTable("rooms").set({ owner: null }).where("owner", "=", owner.id);
      return (await release.returning("id").execute()).length;
    });
  }

  /** How many parties sleep: of one creator, or in all. */
  async countAsleep(creator?: string): Promise<number> {
    const rooms = this.#db.selectFrom("rooms").select(({ fn }) => fn.countAll<number>().as("count"));
    const chosen = creator === undefined ? rooms.where("owner", "is", null) : rooms.where("creator", "=", creator);
    return (await chosen.where("asleep_until", ">", this.#now()).executeTakeFirstOrThrow()).count;
  }

  /** In batches, so that other queries get their turn. */
  async deleteExpired(): Promise<void> {
    const rooms = this.#db.selectFrom("rooms").select("id").where("owner", "is", null);
    const expired = rooms.where("asleep_until", "<=", this.#now()).limit(ROWS_AT_ONCE);
    // One may wake meanwhile. Asking for its owner instead would have SQLite walk through all that sleep.
    const deletion = this.#db
      .deleteFrom("rooms")
      .where("asleep_until", "is not", null)
      .where("id", "in", expired)
      .returning("id");
    while ((await deletion.execute()).length === ROWS_AT_ONCE);
  }
}

/** Inside a result's transaction: whether another process has since taken the match over, to finish it itself. */
export async function isTakenOver(db: Database, id: string, resultId: string, epoch: number): Promise<boolean> {
  // An update, because it locks the row in both databases.
  const rooms = db.updateTable("rooms").set({ result_id: resultId });
  const row = await rooms.where("id", "=", id).where("result_id", "=", resultId).returning("epoch").executeTakeFirst();
  return row !== undefined && row.epoch > epoch;
}

async function beat(db: Database, owner: Owner): Promise<void> {
  await db
    .insertInto("owners")
    .values({ id: owner.id, host: owner.host, pid: owner.pid, beat: 0 })
    .onConflict((conflict) => conflict.column("id").doUpdateSet((row) => ({ beat: row("owners.beat", "+", 1) })))
    .execute();
}

async function overwrite(db: Database, owner: Owner, writes: readonly RoomWrite[]): Promise<void> {
  await db
    .insertInto("rooms")
    .values(writes.map((write) => columnsOf(write, owner)))
    .onConflict((conflict) => conflict.column("id").doUpdateSet(offered(["format", "data", "result_id"])))
    .execute();
  const replaced = writes.filter(({ replacesParts }) => replacesParts).map(({ id }) => id);
  if (replaced.length > 0) await db.deleteFrom("room_parts").where("room_id", "in", replaced).execute();
  const parts = writes.flatMap(({ id, parts: changed }) =>
    Array.from(changed, ([number, bytes]) => ({ room_id: id, part: number, bytes })),
  );
  if (parts.length === 0) return;
  await db
    .insertInto("room_parts")
    .values(parts)
    .onConflict((conflict) => conflict.columns(["room_id", "part"]).doUpdateSet(offered(["bytes"])))
    .execute();
}

async function part(db: Database, { id, fate }: RoomParting): Promise<void> {
  if (fate !== "suspended") await db.deleteFrom("room_parts").where("room_id", "=", id).execute();
  const asleepUntil = typeof fate === "number" ? Math.round(fate) : null;
  const change =
    fate === "deleted"
      ? db.deleteFrom("rooms").where("id", "=", id)
      : db.updateTable("rooms").set({ owner: null, asleep_until: asleepUntil }).where("id", "=", id);
  await change.execute();
}

function columnsOf({ id, epoch, format, data, creator, resultId }: RoomRow, owner: Owner): Tables["rooms"] {
  return { id, owner: owner.id, epoch, format, creator, result_id: resultId ?? null, asleep_until: null, data };
}

function rowOf({ id, epoch, format, data, creator, result_id }: Tables["rooms"]): RoomRow {
  return { id, epoch, format, data, creator, resultId: result_id ?? undefined };
}

function* batchesOf<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += ROWS_AT_ONCE) yield items.slice(start, start + ROWS_AT_ONCE);
}
