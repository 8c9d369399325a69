import { Migrator, sql, type Migration } from "kysely";
import type { Database, DatabaseKind } from "./tables.ts";

const HISTORY = "necking_migrations";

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

function migrationOf(script: string): Migration {
  return {
    async up(db) {
      for (const statement of script.split(";")) await sql.raw(statement.trim()).execute(db);
    },
  };
}

/** Brings the tables up to date, all or nothing. A database that a newer version has migrated is only read. */
export async function migrate(db: Database, kind: DatabaseKind): Promise<void> {
  const scripts = Object.entries(scriptsFor(kind));
  const migrations = Object.fromEntries(scripts.map(([name, script]) => [name, migrationOf(script)]));
  const schema = kind === "postgres" ? await ownSchema(db) : undefined;
  const unknown = (await appliedMigrations(db, schema)).find((name) => !(name in migrations));
  if (unknown !== undefined) {
    throw new Error(
      `a newer version of Necking has migrated it (${unknown}). It is untouched: upgrade, or use a backup`,
    );
  }
  const { error } = await new Migrator({
    db,
    provider: { getMigrations: () => Promise.resolve(migrations) },
    migrationTableSchema: schema,
    migrationTableName: HISTORY,
    migrationLockTableName: `${HISTORY}_lock`,
  }).migrateToLatest();
  if (error) throw error instanceof Error ? error : new Error("a migration failed", { cause: error });
}

/** Where `search_path` leads. Another install may have tables of the same names in another schema. */
async function ownSchema(db: Database): Promise<string> {
  const existing = sql`select nspname from pg_namespace join pg_class on relnamespace = pg_namespace.oid
    where pg_class.oid = to_regclass(${HISTORY})`;
  const { rows } = await sql<{ name: string | null }>`select coalesce((${existing}), current_schema()) as name`.execute(
    db,
  );
  if (!rows[0]!.name) throw new Error("no schema in its search_path exists, or this user may use none of them");
  return rows[0]!.name;
}

async function appliedMigrations(db: Database, schema: string | undefined): Promise<string[]> {
  const tables = await db.introspection.getTables();
  if (!tables.some((table) => table.name === HISTORY && table.schema === schema)) return [];
  const { rows } = await sql<{ name: string }>`select name from ${sql.table(HISTORY)}`.execute(db);
  return rows.map(({ name }) => name);
}
