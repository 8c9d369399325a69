import { sql } from "kysely";
import type { Database } from "./tables.ts";

/** Anyone can report, so the oldest make way. */
const MOST_REPORTS = 5000;
const MOST_ROWS = 200;

/** One thing that a host has done. */
export interface AdminAct {
  readonly verb: string;
  readonly subject: string;
  /** When a ban or an announcement ends, in milliseconds since 1970. */
  readonly until?: number | undefined;
}

export interface RecordedAct extends AdminAct {
  readonly position: number;
  readonly doneAt: number;
}

/** The host's acts, players' reports, and the changes that only a host makes. */
export class ModerationTables {
  readonly #db: Database;
  readonly #now: () => number;

  constructor(db: Database, now: () => number) {
    this.#db = db;
    this.#now = now;
  }

  async record({ verb, subject, until }: AdminAct): Promise<void> {
    await this.#db
      .insertInto("admin_acts")
      .values({ done_at: this.#now(), verb, subject, until: until ?? null })
      .execute();
  }

  /** Acts are only ever added, so this tells whether there is anything new. A position would not: they commit out of order. */
  async countActs(): Promise<number> {
    const counted = this.#db.selectFrom("admin_acts").select(this.#db.fn.countAll<number>().as("count"));
    return (await counted.executeTakeFirstOrThrow()).count;
  }

  /** Oldest first. */
  async acts(): Promise<RecordedAct[]> {
    const rows = await this.#db.selectFrom("admin_acts").selectAll().orderBy("position").execute();
    return rows.map(({ done_at, until, ...act }) => ({ ...act, doneAt: done_at, until: until ?? undefined }));
  }

  /** One reporter counts once for a name. */
  async report(name: string, reporter: string): Promise<void> {
    const reported_at = this.#now();
    await this.#db
      .insertInto("reports")
      .values({ name, reporter, reported_at })
      .onConflict((conflict) => conflict.columns(["name", "reporter"]).doUpdateSet({ reported_at }))
      .execute();
    const newest = this.#db.selectFrom("reports").select("reported_at").orderBy("reported_at", "desc");
    await this.#db.deleteFrom("reports").where("reported_at", "<", newest.limit(1).offset(MOST_REPORTS)).execute();
  }

  /** The most reported first. */
  reports(): Promise<{ name: string; reporters: number; lastAt: number }[]> {
    return this.#db
      .selectFrom("reports")
      .select(["name", this.#db.fn.countAll<number>().as("reporters"), this.#db.fn.max("reported_at").as("lastAt")])
      .groupBy("name")
      .orderBy("reporters", "desc")
      .orderBy("lastAt", "desc")
      .execute();
  }

  /** The best first, under their stored names. `text` is a part of the name, or a guest's id. */
  players(text: string): Promise<{ id: string; name: string; rating: number; matches: number }[]> {
    const pattern = `%${text.replace(/[%_!]/g, "!$&")}%`;
    return this.#db
      .selectFrom("players")
      .select(["id", "name", "rating", "matches"])
      .where(sql<boolean>`(id = ${text} or lower(name) like lower(${pattern}) escape '!')`)
      .orderBy("rating", "desc")
      .orderBy("id")
      .limit(MOST_ROWS)
      .execute();
  }

  async deleteReplay(id: string): Promise<void> {
    await this.#db.deleteFrom("results").where("id", "=", id).execute();
  }

  /** Takes effect at the next recomputation. A rating from before the ledger is deleted. */
  strike(guestId: string): Promise<void> {
    return this.#db.transaction().execute(async (transaction) => {
      for (const guest of ["guest_0", "guest_1"] as const) {
        await transaction.updateTable("ledger").set({ struck: 1 }).where(guest, "=", guestId).execute();
      }
      await transaction.deleteFrom("starting_ratings").where("id", "=", guestId).execute();
    });
  }
}
