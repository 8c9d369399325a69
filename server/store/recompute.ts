import { sql, type Selectable } from "kysely";
import { ledgerPoints, POINT_COLUMNS, STANDING_COLUMNS } from "./ledger.ts";
import type { Recomputation } from "./records.ts";
import { isBackwards, NEWCOMER, pointsOf, standingsAfter, type Standing } from "./standing.ts";
import { strikesInForce } from "./strike.ts";
import { offered, type Database, type DatabaseKind, type Tables } from "./tables.ts";

/** Rows for each query. Few enough that the work between two queries does not delay a tick. */
const BATCH = 200;

type Standings = Map<string, Standing>;

/**
 * Sets every player to their starting values plus the ledger's entries that are not struck, in the order in which they
 * were first applied. It is one transaction, and results that come meanwhile wait for it. `change` is a
 * part of it, and comes first.
 */
export function recomputeRatings(
  db: Database,
  kind: DatabaseKind,
  change?: (transaction: Database) => Promise<void>,
): Promise<Recomputation> {
  return db.transaction().execute(async (transaction) => {
    // Every entry is made under a lock on its players. An SQLite transaction is the only writer already.
    if (kind === "postgres") await sql`lock table players in exclusive mode`.execute(transaction);
    await change?.(transaction);
    const standings = await startingStandings(transaction);
    const entries = await applyLedger(transaction, standings);
    return { ...entries, ...(await correctPlayers(transaction, standings)) };
  });
}

export function describeRecomputation({ entries, struck, players, changed }: Recomputation): string {
  return `Ledger entries: ${entries} (${struck} struck). Players: ${players} (${changed} changed).`;
}

/** Each batch is the rows after the last one of the batch before. */
async function* batches<Row>(read: (last: Row | undefined) => Promise<Row[]>): AsyncGenerator<Row[]> {
  for (let rows = await read(undefined); rows.length > 0; rows = await read(rows.at(-1))) yield rows;
}

async function startingStandings(db: Database): Promise<Standings> {
  const standings: Standings = new Map();
  const query = db.selectFrom("starting_ratings").selectAll().orderBy("id").limit(BATCH);
  for await (const rows of batches<Tables["starting_ratings"]>((last) =>
    query.where("id", ">", last?.id ?? "").execute(),
  )) {
    for (const { id, ...start } of rows) standings.set(id, { ...start, rating: pointsOf(start), affections: 0 });
  }
  for (const id of (await strikesInForce(db)).keys()) standings.delete(id);
  return standings;
}

/** Also corrects the ratings that the entries show, so that a player's recent matches add up. */
async function applyLedger(db: Database, standings: Standings): Promise<Pick<Recomputation, "entries" | "struck">> {
  const counts = { entries: 0, struck: 0 };
  const query = db.selectFrom("ledger").selectAll().orderBy("position").limit(BATCH);
  for await (const rows of batches<Selectable<Tables["ledger"]>>((last) =>
    query.where("position", ">", last?.position ?? 0).execute(),
  )) {
    const corrected = rows.flatMap((entry) => {
      const guests = [entry.guest_0, entry.guest_1];
      const before = guests.map((id) => standings.get(id) ?? NEWCOMER);
      // 0.1.0 made such entries, and every later rating of those players rests on them.
      const changes = [entry.after_0 - entry.before_0, entry.after_1 - entry.before_1];
      const wentBackwards = changes.some((change, seat) => isBackwards(entry.winner, seat, change));
      const after = entry.struck ? before : standingsAfter(before, entry, wentBackwards);
      guests.forEach((id, seat) => standings.set(id, after[seat]!));
      const points = ledgerPoints(before, after);
      return POINT_COLUMNS.some((column) => entry[column] !== points[column]) ? [{ ...entry, ...points }] : [];
    });
    counts.entries += rows.length;
    counts.struck += rows.filter(({ struck }) => struck).length;
    if (corrected.length === 0) continue;
    await db
      .insertInto("ledger")
      .values(corrected)
      .onConflict((conflict) => conflict.column("position").doUpdateSet(offered(POINT_COLUMNS)))
      .execute();
  }
  return counts;
}

async function correctPlayers(db: Database, standings: Standings): Promise<Pick<Recomputation, "players" | "changed">> {
  const counts = { players: 0, changed: 0 };
  const query = db.selectFrom("players").selectAll().orderBy("id").limit(BATCH);
  for await (const rows of batches<Tables["players"]>((last) => query.where("id", ">", last?.id ?? "").execute())) {
    const corrected = rows.flatMap((player) => {
      const standing = standings.get(player.id) ?? NEWCOMER;
      return STANDING_COLUMNS.some((column) => player[column] !== standing[column]) ? [{ ...player, ...standing }] : [];
    });
    counts.players += rows.length;
    counts.changed += corrected.length;
    if (corrected.length === 0) continue;
    await db
      .insertInto("players")
      .values(corrected)
      .onConflict((conflict) => conflict.column("id").doUpdateSet(offered(STANDING_COLUMNS)))
      .execute();
  }
  return counts;
}
