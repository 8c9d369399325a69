import { setTimeout as delay } from "node:timers/promises";
import type { ListedRoom, RoomList } from "../../shared/protocol/api.ts";
import type { RoomCensus } from "../base/metrics.ts";
import { within } from "../base/timeout.ts";
import type { Moderation } from "../access/moderation.ts";
import { Refusal } from "../base/refusal.ts";
import { AddressQuota } from "../access/address-quota.ts";
import type { Config } from "../config/config.ts";
import { rulesOf } from "../lobby/kinds.ts";
import type { Capacity } from "../match/capacity.ts";
import type { Store } from "../store/store.ts";
import { checkSleepingParties, type SleepConfig } from "./sleeping-parties.ts";
import type { RoomPlan } from "../lobby/lobby.ts";
import { listingOf } from "../lobby/views.ts";
import { ROOM_FORMAT } from "../room/stored-room.ts";
import { newRoom, restoredRoom, type RoomConfig, type RoomOrigin } from "../room/room-origin.ts";
import { Room, type RoomNeeds } from "../room/room.ts";
import { isRoomId } from "../room/secrets.ts";
import type { FoundRoom } from "../store/rooms.ts";
import type { Directory, RoomHandle } from "./directory.ts";

const MAX_LISTED = 200;
const STORE_WAIT_MS = 3000;
/** A room that is changing hands is in neither place for a moment, so it is looked for again. */
const LOOK_UPS = 4;
const LOOK_UP_PAUSE_MS = 80;

interface RoomsNeeds extends RoomNeeds {
  readonly config: RoomConfig & SleepConfig & Pick<Config, "maxMatches" | "roomsPerAddress">;
  readonly store: RoomNeeds["store"] & Pick<Store, "rooms" | "pseudonymOf">;
  readonly capacity: Capacity;
  readonly moderation: RoomNeeds["moderation"] & Pick<Moderation, "shownRoom">;
}

/** Opens rooms in this process, wakes them from the store, and finds them anywhere. Every method may throw a `Refusal`. */
export class Rooms {
  isDraining = false;
  readonly #needs: RoomsNeeds;
  readonly #directory: Directory;
  readonly #rooms = new Map<string, Room>();
  readonly #waking = new Map<string, Promise<RoomHandle | undefined>>();
  readonly #quota: AddressQuota;

  constructor(needs: RoomsNeeds, directory: Directory) {
    const most = needs.config.roomsPerAddress;
    const tooMany = `Too many matches opened from your address are still open (${most}).`;
    this.#needs = needs;
    this.#directory = directory;
    this.#quota = new AddressQuota(most, () => new Refusal("rateLimited", tooMany, 30));
  }

  get local(): Room[] {
    return [...this.#rooms.values()];
  }

  get census(): RoomCensus[] {
    return this.local.map(({ lobby: { phase, members, spectators } }) => {
      const fighters = members.filter(({ connection }) => connection !== undefined).length;
      return { phase, fighters, spectators: spectators.length };
    });
  }

  checkNotDraining(): void {
    if (this.isDraining) throw new Refusal("draining", "The server is shutting down and starts no new matches.", 30);
  }

  /** `address` asked for it. Quick match gives none: its callers fill each other's rooms. */
  async create(plan: RoomPlan, address?: string): Promise<RoomHandle> {
    const { config, store, capacity } = this.#needs;
    const creator = address ? store.pseudonymOf(address) : "";
    const { isLasting, isExpendable } = rulesOf(plan.kind);
    if (isLasting) await checkSleepingParties(config, store.rooms, creator);
    this.checkNotDraining();
    if (!capacity.mayOpen)
      throw new Refusal("serverFull", "The server is full: it runs as many matches as it can.", 10);
    this.#makeRoomFor(creator, !isExpendable);
    const room = await this.#open(newRoom(plan, creator, config));
    // Quick match stores it with its first member.
    if (address) await this.#rooms.get(room.match.id)?.persistence.store();
    return room;
  }

  async list(): Promise<RoomList> {
    await this.#needs.keeper.confirmOwnership();
    const rooms = await this.#directory.list();
    const matches = rooms
      .map(({ match }) => match)
      .filter((match) => !match.private)
      .sort((a, b) => b.spectators - a.spectators || b.createdAt - a.createdAt)
      .slice(0, MAX_LISTED);
    return { matches, online: rooms.reduce((sum, { people }) => sum + people, 0) };
  }

  /** Wakes the room if it must. */
  find(id: string): Promise<RoomHandle> {
    return this.#lookUp(
      id,
      (room) => room,
      (row) => this.#wakeOnRequest(row),
    );
  }

  /** Leaves a sleeping party asleep, so that looking at its link keeps it alive no longer. */
  describe(id: string): Promise<ListedRoom> {
    return this.#lookUp(
      id,
      (room) => room.match,
      async (row) => (row.isAsleep ? this.#describeAsleep(row) : (await this.#wakeOnRequest(row))?.match),
    );
  }

  /** Takes a room from the store. Undefined if it is gone, damaged or another process's. Rejects if the store fails. */
  wake(id: string): Promise<RoomHandle | undefined> {
    if (this.#rooms.has(id) || this.isDraining) return Promise.resolve(undefined);
    const waking = this.#waking.get(id) ?? this.#claim(id).finally(() => this.#waking.delete(id));
    this.#waking.set(id, waking);
    return waking;
  }

  livingProcesses(): Promise<ReadonlySet<string> | undefined> {
    return this.#directory.livingProcesses();
  }

  drain(seconds: number): void {
    this.isDraining = true;
    for (const room of this.#rooms.values()) room.dispatch({ kind: "drainBegan", seconds });
  }

  async #lookUp<Found>(
    id: string,
    fromRoom: (room: RoomHandle) => Found,
    fromStore: (row: FoundRoom) => Promise<Found | undefined>,
  ): Promise<Found> {
    const { keeper, store } = this.#needs;
    await keeper.confirmOwnership();
    for (let lookUp = 0; lookUp < LOOK_UPS; lookUp++) {
      if (lookUp > 0) await delay(LOOK_UP_PAUSE_MS);
      if (this.#rooms.get(id)?.lobby.closure === "suspended") continue;
      const room = await this.#directory.find(id);
      if (room) return fromRoom(room);
      const row = isRoomId(id) && !keeper.isDeleted(id) && (await askStore(store.rooms.find(id)));
      if (!row) {
        this.#directory.checkComplete();
        throw new Refusal("matchGone", "There is no such match. It may have ended.");
      }
      if (row.format > ROOM_FORMAT) throw new Refusal("unavailable", "This match needs a newer server.", 10);
      const found = row.owner === undefined || row.owner === keeper.owner.id ? await fromStore(row) : undefined;
      if (found) return found;
    }
    throw new Refusal("unavailable", "The server that holds this match cannot be reached.", 1);
  }

  /** A room that was running has been admitted once, and is taken whatever the limits. */
  #wakeOnRequest({ id, isAsleep, creator }: FoundRoom): Promise<RoomHandle | undefined> {
    this.checkNotDraining();
    if (!isAsleep || this.#waking.has(id)) return askStore(this.wake(id));
    this.#makeRoomFor(creator, true);
    // It takes its place now, since others may ask before the store has answered.
    if (creator) this.#quota.count(creator, 1);
    return askStore(this.wake(id).finally(() => creator && this.#quota.count(creator, -1)));
  }

  #describeAsleep(row: FoundRoom): ListedRoom {
    try {
      return this.#needs.moderation.shownRoom(listingOf(restoredRoom(row, this.#needs.config).lobby, 0).match);
    } catch {
      throw new Refusal("matchGone", "This party's stored data is damaged.");
    }
  }

  async #claim(id: string): Promise<RoomHandle | undefined> {
    const { config, store, keeper, log, metrics } = this.#needs;
    const row = await store.rooms.claim(id, keeper.owner);
    if (!row) return undefined;
    if (this.isDraining) {
      keeper.part(row, "suspended");
      return undefined;
    }
    try {
      const origin = restoredRoom(row, config);
      // A match counts itself, once it has been taken up.
      if (!origin.remains) metrics.resumes.inc({ fit: "exact" });
      return await this.#open(origin);
    } catch (error) {
      log.error({ matchId: id, err: error }, "a stored room is damaged, and is dropped");
      metrics.resumes.inc({ fit: "lost" });
      keeper.part(row, "deleted");
      return undefined;
    }
  }

  /** On a full server an exhibition gives its place to people. */
  #makeRoomFor(creator: string, isForPeople: boolean): void {
    const { maxMatches } = this.#needs.config;
    this.checkNotDraining();
    const open = this.local.filter(({ lobby }) => !lobby.closure);
    const coming = [...this.#waking.keys()].filter((id) => !this.#rooms.has(id));
    const isFull = open.length + coming.length >= maxMatches;
    const exhibition = isFull && isForPeople ? open.find(({ lobby }) => rulesOf(lobby).isExpendable) : undefined;
    if (isFull && !exhibition) {
      throw new Refusal("serverFull", `The server is full: it takes ${maxMatches} matches at once.`, 10);
    }
    if (creator) this.#quota.check(creator);
    exhibition?.dispatch({ kind: "dismissed" });
  }

  #open(origin: RoomOrigin): Promise<RoomHandle> {
    const { creator } = origin;
    const { id } = origin.lobby;
    return this.#directory.open((transport) => {
      const room = new Room(origin, this.#needs, transport, () => {
        this.#rooms.delete(id);
        if (creator) this.#quota.count(creator, -1);
      });
      this.#rooms.set(id, room);
      if (creator) this.#quota.count(creator, 1);
      return room;
    });
  }
}

async function askStore<Answer>(query: Promise<Answer>): Promise<Answer> {
  const answered = query.then((answer) => ({ answer }));
  const result = await within(STORE_WAIT_MS, answered).catch(() => undefined);
  if (!result)
    throw new Refusal("unavailable", "The server's database does not answer, so it cannot find this match.", 2);
  return result.answer;
}
