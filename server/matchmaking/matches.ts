import { matchMaker } from "@colyseus/core";
import type { ListedMatch, Reservation, Ticket } from "../../shared/protocol/api.ts";
import { Refusal } from "../refusal.ts";
import type { Admission, Application } from "../room/admission.ts";
import { MatchRoom, ROOM_NAME, type MatchPlan } from "../room/match-room.ts";
import type { Services } from "../services.ts";
import type { Directory, Entry } from "./directory.ts";
import { OpenerShare } from "./opener-share.ts";

const MAX_LISTED = 200;

/** Opens matches in this process, and finds and joins them in any. Every method may throw a `Refusal`. */
export class Matches {
  readonly #services: Services;
  readonly #directory: Directory;
  /** Each with what gives back its part of the opener's share. */
  readonly #rooms = new Map<MatchRoom, (() => void) | undefined>();
  readonly #share: OpenerShare;
  #opening = 0;
  #draining = false;

  constructor(services: Services, directory: Directory) {
    this.#services = services;
    this.#directory = directory;
    this.#share = new OpenerShare(services.config);
    class Room extends MatchRoom {
      protected readonly services = services;
    }
    matchMaker
      .defineRoomType(ROOM_NAME, Room)
      .on("create", (room) => this.#adopt(room as MatchRoom))
      .on("dispose", (room) => this.#forget(room as MatchRoom));
  }

  get localRooms(): MatchRoom[] {
    return [...this.#rooms.keys()];
  }

  get isDraining(): boolean {
    return this.#draining;
  }

  /** Whether any room is open, or opening, here. */
  get isBusy(): boolean {
    return this.#rooms.size + this.#opening > 0;
  }

  checkNotDraining(): void {
    if (this.#draining) throw new Refusal("draining", "The server is shutting down and starts no new matches.", 30);
  }

  /** `opener` is the address that asked for it. Quick match has none: its callers fill each other's rooms. */
  async create(plan: MatchPlan, opener?: string): Promise<Entry> {
    const { maxMatches } = this.#services.config;
    this.checkNotDraining();
    if (this.#rooms.size + this.#opening >= maxMatches) {
      throw new Refusal("serverFull", `The server is full: it takes ${maxMatches} matches at once.`, 10);
    }
    const giveBack = opener === undefined ? undefined : this.#share.take(opener);
    this.#opening++;
    try {
      const entry = await matchMaker.handleCreateRoom(ROOM_NAME, plan);
      const room = this.localRooms.find(({ roomId }) => roomId === entry.roomId);
      if (room) this.#rooms.set(room, giveBack);
      else giveBack?.();
      return entry;
    } catch (error) {
      giveBack?.();
      throw error;
    } finally {
      this.#opening--;
    }
  }

  async listPublic(): Promise<ListedMatch[]> {
    return (await this.#directory.list())
      .map((entry) => entry.metadata!.match)
      .filter((match) => !match.private)
      .sort((a, b) => b.spectators - a.spectators || b.createdAt - a.createdAt)
      .slice(0, MAX_LISTED);
  }

  async find(id: string): Promise<Entry> {
    const entry = await this.#directory.find(id);
    if (!entry) throw new Refusal("matchGone", "There is no such match. It may have ended.");
    return entry;
  }

  async admit(entry: Entry, application: Application): Promise<Ticket> {
    const admission = await call<Admission>(entry, "admit", application);
    if ("refusal" in admission) throw new Refusal(admission.refusal.code, admission.refusal.error);
    return admission.ticket;
  }

  /** What the stock SDK's `reconnect` asks for. */
  async reconnect(entry: Entry, reconnectionToken: string): Promise<Reservation> {
    const sessionId = await call<string | null>(entry, "checkReconnectionToken", reconnectionToken);
    if (!sessionId) throw new Refusal("seatLost", "This reconnection token is not valid, or no longer.");
    return matchMaker.buildSeatReservation(entry, sessionId);
  }

  drain(seconds: number): void {
    this.#draining = true;
    for (const room of this.#rooms.keys()) room.drain(seconds);
  }

  #adopt(room: MatchRoom): void {
    this.#rooms.set(room, undefined);
    if (this.#draining) room.drain(0);
  }

  #forget(room: MatchRoom): void {
    this.#rooms.get(room)?.();
    this.#rooms.delete(room);
  }
}

async function call<Result>(entry: Entry, method: keyof MatchRoom, argument: unknown): Promise<Result> {
  const isLocal = entry.processId === matchMaker.processId;
  if (isLocal && !matchMaker.getLocalRoomById(entry.roomId)) throw new Refusal("matchGone", "This match has closed.");
  try {
    return (await matchMaker.remoteRoomCall<MatchRoom>(entry.roomId, method, [argument])) as Result;
  } catch (error) {
    if (isLocal) throw error;
    // Colyseus's own error quotes the arguments, which are secrets.
    throw new Refusal("unavailable", "The server that holds this match does not answer.", 2);
  }
}
