import type { Selectable } from "kysely";
import type { Database, Tables } from "./tables.ts";

/** Anyone can report, so the oldest make way. */
const MOST_REPORTS = 5000;
const MOST_ROWS = 200;
const PLAYERS_AT_ONCE = 500;
const PLAYER_COLUMNS = ["id", "name", "rating", "matches"] as const;

export type StoredPlayer = Pick<Selectable<Tables["players"]>, (typeof PLAYER_COLUMNS)[number]>;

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

  /** Oldest first: up to `limit` acts that come after a position, or fill one of the `gaps` before it. */
  async actsAfter(position: number, gaps: readonly number[], limit: number): Promise<RecordedAct[]> {
    const acts = this.#db.selectFrom("admin_acts").selectAll().orderBy("position");
    const late = gaps.length > 0 ? await acts.where("position", "in", gaps).execute() : [];
    return [...late, ...(await acts.where("position", ">", position).limit(limit).execute())].map(actOf);
  }

  /** Oldest first. */
  async latestActs(): Promise<RecordedAct[]> {
    const newest = this.#db.selectFrom("admin_acts").selectAll().orderBy("position", "desc");
    return (await newest.limit(MOST_ROWS).execute()).map(actOf).toReversed();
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

  async playersWith(ids: readonly string[]): Promise<StoredPlayer[]> {
    return ids.length > 0 ? this.#db.selectFrom("players").select(PLAYER_COLUMNS).where("id", "in", ids).execute() : [];
  }

  /** The best first. Neither database folds case in every script, so the names are read here, a few at a time. */
  async players(isWanted?: (name: string) => boolean): Promise<StoredPlayer[]> {
    const players = this.#db.selectFrom("players").select(PLAYER_COLUMNS);
    if (!isWanted) return players.orderBy("rating", "desc").orderBy("id").limit(MOST_ROWS).execute();
    let best: StoredPlayer[] = [];
    for (let lastId: string | undefined = ""; lastId !== undefined;) {
      const page: StoredPlayer[] = await players
        .where("id", ">", lastId)
        .orderBy("id")
        .limit(PLAYERS_AT_ONCE)
        .execute();
      best = [...best, ...page.filter(({ name }) => isWanted(name))]
        .toSorted((a, b) => b.rating - a.rating)
        .slice(0, MOST_ROWS);
      lastId = page[PLAYERS_AT_ONCE - 1]?.id;
    }
    return best;
  }

  /** Whether the result is of a public match. */
  async isListed(id: string): Promise<boolean> {
    return (
      (await this.#db.selectFrom("results").select("listed").where("id", "=", id).executeTakeFirst())?.listed === 1
    );
  }

  async deleteReplay(id: string): Promise<void> {
    await this.#db.deleteFrom("results").where("id", "=", id).execute();
  }
}

function actOf({ done_at, until, ...act }: Selectable<Tables["admin_acts"]>): RecordedAct {
  return { ...act, doneAt: done_at, until: until ?? undefined };
}
