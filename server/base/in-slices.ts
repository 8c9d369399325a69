import { setImmediate } from "node:timers/promises";

/** Maps a long list `size` items at a time, so that a tick can run between any two slices. */
export async function inSlices<Item, Row>(
  items: Iterable<Item>,
  size: number,
  rowsOf: (slice: Item[]) => Row[] | Promise<Row[]>,
): Promise<Row[]> {
  const [all, rows] = [[...items], [] as Row[]];
  for (let start = 0; start < all.length; start += size) {
    if (start > 0) await setImmediate();
    rows.push(...(await rowsOf(all.slice(start, start + size))));
  }
  return rows;
}
