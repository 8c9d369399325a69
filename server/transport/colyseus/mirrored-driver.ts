import { LocalDriver, type IRoomCache } from "@colyseus/core";
import type { RedisDriver } from "@colyseus/redis-driver";

/**
 * Keeps this process's listings in memory and copies each change to Redis without waiting for it. Colyseus awaits its
 * driver whenever somebody joins or a room closes, and neither may hang on an outage. `repair` mends what was missed.
 */
export class MirroredDriver extends LocalDriver {
  readonly #shared: RedisDriver;

  constructor(shared: RedisDriver) {
    super();
    this.#shared = shared;
  }

  override insert(room: IRoomCache): Promise<boolean> {
    return this.#mirrored(room.roomId, super.insert(room));
  }

  override persist(room: IRoomCache, create?: boolean): boolean {
    return this.#mirrored(room.roomId, super.persist(room, create));
  }

  override remove(roomId: string): boolean {
    return this.#mirrored(roomId, super.remove(roomId));
  }

  own(roomId: string): IRoomCache | undefined {
    return this.rooms.find((room) => room.roomId === roomId);
  }

  /** Given what Redis holds for this process, rewrites whatever is missing, outdated or left over. */
  repair(stored: readonly IRoomCache[]): void {
    const copies = new Map(stored.map((room) => [room.roomId, JSON.stringify(room.metadata)]));
    for (const roomId of new Set([...copies.keys(), ...this.rooms.map((room) => room.roomId)])) {
      if (copies.get(roomId) !== JSON.stringify(this.own(roomId)?.metadata)) this.#mirrored(roomId, undefined);
    }
  }

  #mirrored<Result>(roomId: string, result: Result): Result {
    const room = this.own(roomId);
    (room ? this.#shared.persist(room) : this.#shared.remove(roomId)).catch(() => {});
    return result;
  }
}
