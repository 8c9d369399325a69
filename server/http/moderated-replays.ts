import { LRUCache } from "lru-cache";
import { renameReplay } from "../../shared/protocol/replay/rename.ts";
import type { Moderation } from "../access/moderation.ts";
import type { Store } from "../store/store.ts";

const KEPT_BYTES = 32_000_000;

/** Reads a replay's file with the names that may be shown. The stored file keeps its own, so a reset can be undone. */
export function moderatedReplays(
  store: Pick<Store, "readReplay" | "describeReplay" | "moderation">,
  moderation: Pick<Moderation, "shown">,
): (id: string) => Promise<Uint8Array | undefined> {
  const renamed = new LRUCache<string, Uint8Array, { id: string; names: string[] }>({
    maxSize: KEPT_BYTES,
    sizeCalculation: ({ length }) => length,
    ignoreFetchAbort: true,
    async fetchMethod(_key, _stale, { context: { id, names } }) {
      const file = await store.readReplay(id);
      return file && renameReplay(new Blob([file as BlobPart]), names);
    },
  });
  return async (id) => {
    const { seats = [] } = (await store.describeReplay(id)) ?? {};
    const isPrivate = seats.some((seat) => moderation.shown(seat) !== seat) && !(await store.moderation.isListed(id));
    const names = seats.map((seat) => moderation.shown(seat, isPrivate).name);
    if (seats.every(({ name }, seat) => name === names[seat])) return store.readReplay(id);
    return renamed.fetch(JSON.stringify([id, names]), { context: { id, names } });
  };
}
