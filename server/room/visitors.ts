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
  /** As it was asked for, even if it is not shown. Spectators have none. */
  readonly name: string;
}

export type RoomModeration = Pick<Moderation, "isBanned" | "allowsName">;

interface VisitedRoom {
  readonly lobby: Lobby;
  dispatch(event: LobbyEvent): unknown;
}

/** Knows who is behind each of a room's connections, and holds them to its limits and to moderation. */
export class RoomVisitors {
  readonly #room: VisitedRoom;
  readonly #moderation: RoomModeration;
  readonly #connected = new Map<ConnectionId, { visitor: Visitor; requests: TokenBucket }>();
  /** By member: who last took its place, and the name that it wants and may not have. */
  readonly #members = new Map<number, { visitor?: Visitor; refusedName?: string | undefined }>();

  constructor(room: VisitedRoom, moderation: RoomModeration) {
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

  /** Call once the connection has its place. */
  settle(connection: ConnectionId): void {
    const { lobby } = this.#room;
    const id = memberOn(lobby, connection)?.id;
    if (id === undefined) return;
    this.#members.set(id, { ...this.#members.get(id), visitor: this.on(connection)! });
  }

  /** A banned guest's token regains no place, even if it comes without the guest's secret. */
  isBannedMember(tokenHash: string): boolean {
    const member = this.#room.lobby.members.find((each) => each.tokenHash === tokenHash);
    const guest = member && this.#members.get(member.id)?.visitor?.guest;
    return guest !== undefined && this.#moderation.isBanned({ guest });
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
    return this.#moderation.allowsName(name, rulesOf(this.#room.lobby).isPrivate) ? name : "";
  }

  /** Gives the name that the member gets. One that is refused is kept, in case the host allows it. */
  noteName(member: number, wanted: string): string {
    const name = this.fitName(wanted);
    const { members } = this.#room.lobby;
    for (const id of this.#members.keys()) if (!members.some((each) => each.id === id)) this.#members.delete(id);
    this.#members.set(member, { ...this.#members.get(member), refusedName: name === wanted ? undefined : wanted });
    return name;
  }

  /** A spectator's rename is refused, so its name is not looked at. */
  renameOn(connection: ConnectionId, wanted: string): string {
    const member = memberOn(this.#room.lobby, connection);
    return member ? this.noteName(member.id, wanted) : "";
  }

  /** Takes away the names that may not be shown, and gives back those that may be again. */
  reviewNames(): void {
    for (const { id, kind, name } of this.#room.lobby.members) {
      const refused = this.#members.get(id)?.refusedName;
      const hasChanged = refused ? this.fitName(refused) !== "" : kind === "human" && this.fitName(name) !== name;
      if (hasChanged)
        this.#room.dispatch({ kind: "nameModerated", member: id, name: this.noteName(id, refused ?? name) });
    }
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
    if (acts.some(({ verb }) => verb.endsWith("-name"))) this.reviewNames();
    const text = acts.findLast(({ verb }) => verb === "announce")?.subject;
    if (text) room.dispatch({ kind: "announced", text });
  }

  #listed(connection: ConnectionId): ListedVisitor {
    const { lobby } = this.#room;
    const member = memberOn(lobby, connection);
    const person = `person:${lobby.id.slice(0, 8)}.${lobby.resumes}.${connection}` as const;
    const name = member ? (this.#members.get(member.id)?.refusedName ?? member.name) : "";
    return { person, role: member ? "fighter" : "spectator", name, ...this.on(connection)! };
  }
}
