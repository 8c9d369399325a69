import type { Moderation } from "../access/moderation.ts";
import type { Visitor } from "../access/visitor.ts";
import { TokenBucket } from "../base/token-bucket.ts";
import type { LobbyEvent } from "../lobby/events.ts";
import { rulesOf } from "../lobby/kinds.ts";
import { memberOn, type ConnectionId, type Lobby } from "../lobby/lobby.ts";
import type { AdminAct } from "../store/moderation.ts";

/** For each connection, of the messages that go to the lobby. */
const REQUESTS_AT_ONCE = 40;
export const REQUESTS_A_SECOND = 5;

/** A row of the admin's `people`. */
export interface ListedVisitor extends Visitor {
  /** Stands for this one connection. */
  readonly person: `person:${string}`;
  readonly role: "fighter" | "spectator";
  /** Spectators have none. */
  readonly name: string;
}

interface VisitedRoom {
  readonly lobby: Lobby;
  dispatch(event: LobbyEvent): unknown;
}

/** Knows who is behind each of a room's connections, and holds them to its limits and to moderation. */
export class RoomVisitors {
  readonly #room: VisitedRoom;
  readonly #moderation: Pick<Moderation, "isBanned" | "allowsName">;
  readonly #connected = new Map<ConnectionId, { visitor: Visitor; requests: TokenBucket }>();

  constructor(room: VisitedRoom, moderation: Pick<Moderation, "isBanned" | "allowsName">) {
    this.#room = room;
    this.#moderation = moderation;
  }

  /** False for someone who has been banned since their reservation was made. */
  arrive(connection: ConnectionId, visitor: Visitor): boolean {
    if (this.#moderation.isBanned(visitor)) return false;
    const requests = new TokenBucket(REQUESTS_AT_ONCE, REQUESTS_A_SECOND, performance.now());
    this.#connected.set(connection, { visitor, requests });
    return true;
  }

  depart(connection: ConnectionId): void {
    this.#connected.delete(connection);
  }

  on(connection: ConnectionId): Visitor | undefined {
    return this.#connected.get(connection)?.visitor;
  }

  /** Counts one request, unless the connection has made too many. */
  mayRequest(connection: ConnectionId): boolean {
    return this.#connected.get(connection)?.requests.take(performance.now()) ?? false;
  }

  /** The name itself, or an empty one in its place. */
  fitName(name: string): string {
    return rulesOf(this.#room.lobby).isPrivate || this.#moderation.allowsName(name) ? name : "";
  }

  list(): ListedVisitor[] {
    return [...this.#connected.keys()].map((connection) => this.#listed(connection));
  }

  carryOut(acts: readonly AdminAct[]): void {
    const room = this.#room;
    const removed = new Set(
      acts.filter(({ verb }) => verb === "remove" || verb === "ban").map(({ subject }) => subject),
    );
    for (const connection of removed.size > 0 ? this.#connected.keys() : []) {
      const { person, address, guest = "" } = this.#listed(connection);
      if ([person, address, guest].some((key) => removed.has(key))) room.dispatch({ kind: "expelled", connection });
    }
    for (const { id, kind, name } of room.lobby.members) {
      if (kind === "human" && this.fitName(name) !== name) room.dispatch({ kind: "nameRefused", member: id });
    }
    const text = acts.findLast(({ verb }) => verb === "announce")?.subject;
    if (text) room.dispatch({ kind: "announced", text });
  }

  #listed(connection: ConnectionId): ListedVisitor {
    const { lobby } = this.#room;
    const member = memberOn(lobby, connection);
    const person = `person:${lobby.id.slice(0, 8)}.${lobby.resumes}.${connection}` as const;
    return { person, role: member ? "fighter" : "spectator", name: member?.name ?? "", ...this.on(connection)! };
  }
}
