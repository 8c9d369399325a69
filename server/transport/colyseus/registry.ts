import { LocalDriver, LocalPresence, type IRoomCache, type MatchMakerDriver, type Presence } from "@colyseus/core";
import type { Listing } from "../../lobby/views.ts";
import type { Directory } from "../../matchmaking/directory.ts";

export type RoomEntry = IRoomCache<Listing>;

/** Where a `Directory` keeps its entries: in memory, or in Redis. */
export interface Registry extends Pick<
  Directory,
  "isReachable" | "checkComplete" | "livingProcesses" | "exclusively" | "close"
> {
  readonly presence: Presence;
  readonly driver: MatchMakerDriver;
  /** Call once Colyseus accepts rooms. Throws one clear line if this process cannot take part. */
  enter(): Promise<void>;
  list(): Promise<RoomEntry[]>;
  find(id: string): Promise<RoomEntry | undefined>;
}

export function localRegistry(): Registry {
  const driver = new LocalDriver();
  return {
    presence: new LocalPresence(),
    driver,
    enter: () => Promise.resolve(),
    list: () => Promise.resolve([...driver.rooms]),
    find: (id) => Promise.resolve(driver.rooms.find(({ roomId }) => roomId === id)),
    isReachable: () => true,
    checkComplete: () => {},
    livingProcesses: () => Promise.resolve(undefined),
    exclusively: (pairing) => pairing(),
    close: () => Promise.resolve(),
  };
}
