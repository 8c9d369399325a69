import { Mutex } from "async-mutex";
import type { Report } from "./outbox.ts";
import type { Owner, RoomTable, RoomWrite } from "./rooms.ts";
import type { Spool } from "./spool.ts";

const SUFFIX = ".room-v1.json";

/** A room's write without its checkpoint's parts. */
export type RoomNote = Omit<RoomWrite, "parts">;

/** Rooms whose links or seat tokens have been given out while the database took no writes. No method rejects. */
export class UnsavedRooms {
  readonly #spool: Spool;
  readonly #report: Report;
  readonly #inOrder = new Mutex();

  constructor(spool: Spool, report: Report) {
    this.#spool = spool;
    this.#report = report;
  }

  write(owner: Owner, room: RoomNote): Promise<void> {
    return this.#try("keep", () => this.#spool.writeFile(room.id + SUFFIX, JSON.stringify({ owner, room })));
  }

  remove(id: string): Promise<void> {
    return this.#try("remove", () => this.#spool.removeFile(id + SUFFIX));
  }

  /** Makes each write in the name of its owner, so a room that another process has taken since is left alone. */
  async recover(table: RoomTable): Promise<void> {
    for (const name of await this.#spool.names(SUFFIX).catch(() => [])) {
      await this.#try("read", async () => {
        const { owner, room } = JSON.parse((await this.#spool.readFile(name))!) as { owner: Owner; room: RoomNote };
        await table.write(owner, [{ ...room, parts: new Map() }], []);
        await this.#spool.removeFile(name);
      });
    }
  }

  #try(verb: string, work: () => Promise<void>): Promise<void> {
    return this.#inOrder.runExclusive(work).catch((error) => this.#report(`Cannot ${verb} a room on disk`, error));
  }
}
