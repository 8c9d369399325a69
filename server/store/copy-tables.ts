/** Copies every row from one kind of database to the other. Both are in transactions, and at the same migration. */
import { sql, type Kysely } from "kysely";
import { HISTORY } from "./migrations.ts";
import type { Database, DatabaseKind } from "./tables.ts";

/** Few, because a row may hold a replay and a server may be making the copy between its ticks. */
const ROWS_AT_ONCE = 50;

type Row = Record<string, unknown>;

/** Without the history of its migrations. */
export async function tablesIn(db: Database): Promise<string[]> {
  return (await db.introspection.getTables()).map(({ name }) => name).filter((name) => !name.startsWith(HISTORY));
}

export async function copyTables(from: Database, to: Database, source: DatabaseKind): Promise<void> {
  const target = to as unknown as Kysely<Record<string, Row>>;
  // The SQLite side says which: PostgreSQL lists those of every schema. A host may have added some of their own.
  const names = await tablesIn(source === "sqlite" ? from : to);
  const wanted = await tablesIn(to);
  for (const table of names.filter((name) => wanted.includes(name))) {
    for await (const rows of (source === "sqlite" ? sqliteRows : postgresRows)(from, table)) {
      await target.insertInto(table).values(rows).execute();
    }
  }
  if (source === "sqlite") await continueSequences(to);
}

async function* sqliteRows(db: Database, table: string): AsyncGenerator<Row[]> {
  for (let last: unknown = Number.MIN_SAFE_INTEGER; ;) {
    const { rows } = await sql<Row>`select rowid as row_id, * from ${sql.table(table)}
      where rowid > ${last} order by rowid limit ${ROWS_AT_ONCE}`.execute(db);
    if (rows.length === 0) return;
    last = rows.at(-1)!.row_id;
    yield rows.map(({ row_id: _id, ...row }) =>
      Object.fromEntries(
        Object.entries(row).map(([name, value]) => [name, value instanceof ArrayBuffer ? Buffer.from(value) : value]),
      ),
    );
  }
}

async function* postgresRows(db: Database, table: string): AsyncGenerator<Row[]> {
  await sql`declare copying cursor for select * from ${sql.table(table)}`.execute(db);
  const next = sql<Row>`fetch ${sql.lit(ROWS_AT_ONCE)} from copying`;
  for (let { rows } = await next.execute(db); rows.length > 0; { rows } = await next.execute(db)) yield rows;
  await sql`close copying`.execute(db);
}

/** PostgreSQL's numbering of a column does not follow the numbers that were copied into it. */
async function continueSequences(db: Database): Promise<void> {
  const { rows } = await sql<{ table_name: string; column_name: string }>`select table_name, column_name
    from information_schema.columns where table_schema = current_schema() and column_default like 'nextval%'`.execute(
    db,
  );
  for (const { table_name: table, column_name: column } of rows) {
    const sequence = sql`pg_get_serial_sequence(quote_ident(${table}), ${column})`;
    await sql`select setval(${sequence}, max(${sql.ref(column)})) from ${sql.table(table)}`.execute(db);
  }
}
