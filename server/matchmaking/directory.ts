import { LocalDriver, LocalPresence, type IRoomCache, type MatchMakerDriver, type Presence } from "@colyseus/core";
import type { Listing } from "../room/listing.ts";

export type Entry = IRoomCache<Listing>;

/** Where the rooms of one server, or of a whole cluster, are found. */
export interface Directory {
  readonly presence: Presence;
  readonly driver: MatchMakerDriver;
  /** Call once Colyseus accepts rooms. Throws one clear line if this process cannot take part. */
  enter(): Promise<void>;
  /** The rooms that can be reached right now. */
  list(): Promise<Entry[]>;
  /** Throws a refusal when it cannot tell whether the room exists. */
  find(id: string): Promise<Entry | undefined>;
  /** Runs `pairing` while no other process runs one, as far as that can be had. */
  exclusively<Result>(pairing: () => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

export function localDirectory(): Directory {
  const driver = new LocalDriver();
  return {
    presence: new LocalPresence(),
    driver,
    enter: () => Promise.resolve(),
    list: () => Promise.resolve([...driver.rooms]),
    find: (id) => Promise.resolve(driver.rooms.find(({ roomId }) => roomId === id)),
    exclusively: (pairing) => pairing(),
    close: () => Promise.resolve(),
  };
}
