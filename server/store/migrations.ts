import { sql } from "kysely";
import type { Database, DatabaseKind } from "./tables.ts";

export const HISTORY = "necking_migrations";
/** Any number would do but that of Kysely's own lock, which version 0.1.0 could leave taken behind a pooler. */
const MIGRATION_LOCK = 0x6e65636b;

/** A migration that has been released never changes. Add the next number instead. */
function scriptsFor(kind: DatabaseKind): Record<string, string> {
  const [bytes, serial] = kind === "sqlite" ? ["blob", "integer"] : ["bytea", "serial"];
  return {
    // A replay is its row's last column, so that SQLite reads the others without walking through it.
    "0001-results-and-players": `
      create table secrets (name text primary key, value text not null);
      create table players (
        id text primary key, name text not null, mu double precision not null, sigma double precision not null,
        rating integer not null, matches integer not null, wins integer not null
      );
      create index players_by_rating on players (rating desc, id);
      create table results (
        id text primary key, match_id text not null, mode text not null, ending text not null,
        seconds double precision not null, listed integer not null, seats text not null, ratings text not null,
        played_at bigint not null, replay_bytes integer not null, replay ${bytes} not null
      );
      create index results_by_time on results (played_at, id, replay_bytes)`,
    "0002-ledger-and-dodges": `
      alter table players add column affections integer default 0 not null;
      drop index players_by_rating;
      create index ranked_players on players (rating desc, id) where matches > 0;
      create table starting_ratings (
        id text primary key, mu double precision not null, sigma double precision not null,
        matches integer not null, wins integer not null
      );
      insert into starting_ratings select id, mu, sigma, matches, wins from players;
      create table ledger (
        position ${serial} primary key, result_id text not null unique, played_at bigint not null,
        winner integer, unrated text, struck integer default 0 not null,
        guest_0 text not null, name_0 text not null, before_0 integer not null, after_0 integer not null,
        guest_1 text not null, name_1 text not null, before_1 integer not null, after_1 integer not null
      );
      create index ledger_by_guest_0 on ledger (guest_0, played_at);
      create index ledger_by_guest_1 on ledger (guest_1, played_at);
      create table dodges (guest_id text not null, dodged_at bigint not null);
      create index dodges_by_guest on dodges (guest_id, dodged_at)`,
    "0003-rooms": `
      create table owners (id text primary key, host text not null, pid integer not null, beat bigint not null);
      create table rooms (
        id text primary key, owner text, epoch integer not null, format integer not null, creator text not null,
        result_id text, asleep_until bigint, data text not null
      );
      create index rooms_by_owner on rooms (owner, asleep_until);
      create index rooms_by_creator on rooms (creator, asleep_until);
      create table room_parts (
        room_id text not null, part integer not null, bytes ${bytes} not null,
        constraint room_parts_key primary key (room_id, part)
      )`,
    "0004-moderation": `
      create index listed_results on results (played_at, id) where listed = 1;
      create table admin_acts (
        position ${serial} primary key, done_at bigint not null, verb text not null, subject text not null, until bigint
      );
      create table reports (
        name text not null, reporter text not null, reported_at bigint not null,
        constraint reports_key primary key (name, reporter)
      );
      create index reports_by_time on reports (reported_at)`,
  };
}

/**
 * Brings the tables up to date, or only as far as `wanted`, all or nothing. Kysely's migrator is not used, since it locks a
 * session, and a pooler may send its unlocking to another one.
 */
export async function migrate(db: Database, kind: DatabaseKind, wanted?: readonly string[]): Promise<void> {
  const scripts = scriptsFor(kind);
  async function pending(within: Database): Promise<string[]> {
    const applied = await appliedMigrations(within, kind);
    return (wanted ?? Object.keys(scripts)).filter((name) => !applied.includes(name));
  }
  async function apply(transaction: Database): Promise<void> {
    // An SQLite transaction is the only writer already.
    if (kind === "postgres") await sql`select pg_advisory_xact_lock(${MIGRATION_LOCK})`.execute(transaction);
    const history = sql.table(HISTORY);
    const columns = sql`name varchar(255) not null primary key, "timestamp" varchar(255) not null`;
    const names = await pending(transaction);
    if (!(await hasHistory(transaction, kind))) await sql`create table ${history} (${columns})`.execute(transaction);
    for (const name of names) {
      for (const statement of scripts[name]!.split(";")) await sql.raw(statement.trim()).execute(transaction);
      await sql`insert into ${history} values (${name}, ${new Date().toISOString()})`.execute(transaction);
    }
  }
  if ((await pending(db)).length > 0) await (db.isTransaction ? apply(db) : db.transaction().execute(apply));
}

/** In order. Throws if a newer version has migrated the database. */
export async function appliedMigrations(db: Database, kind: DatabaseKind): Promise<string[]> {
  if (!(await hasHistory(db, kind))) return [];
  const { rows } = await sql<{ name: string }>`select name from ${sql.table(HISTORY)} order by name`.execute(db);
  const unknown = rows.find(({ name }) => !(name in scriptsFor(kind)));
  if (!unknown) return rows.map(({ name }) => name);
  throw new Error(
    `a newer version of Necking has migrated it (${unknown.name}). It is untouched: upgrade, or use an older backup`,
  );
}

/** In PostgreSQL, only where `search_path` leads: another install may have tables of the same names in another schema. */
async function hasHistory(db: Database, kind: DatabaseKind): Promise<boolean> {
  if (kind === "sqlite") return (await db.introspection.getTables()).some(({ name }) => name === HISTORY);
  const { rows } = await sql<{ schema: string | null; found: boolean }>`select current_schema() as schema, exists (
    select from pg_tables where tablename = ${HISTORY} and schemaname = any (current_schemas(false))) as found`.execute(
    db,
  );
  if (!rows[0]!.schema) throw new Error("no schema in its search_path exists, or this user may use none of them");
  return rows[0]!.found;
}
