import type { LobbyEvent, NetworkEffect } from "../lobby/events.ts";
import { memberOn, type ConnectionId, type Lobby } from "../lobby/lobby.ts";
import type { Moderation } from "../access/moderation.ts";
import type { Person } from "../access/person.ts";
import type { AdminAct } from "../store/moderation.ts";

/** Someone who is connected to a room, as a host sees them. */
export interface ListedPerson extends Partial<Person> {
  /** Stands for this one connection. */
  readonly person: `person:${string}`;
  readonly role: "fighter" | "spectator";
  /** Spectators have none. */
  readonly name: string;
}

interface AttendedRoom {
  readonly lobby: Lobby;
  dispatch(event: LobbyEvent): unknown;
}

/** Knows who is behind each of a room's connections, and holds them to the host's rulings. */
export class Attendance {
  readonly #room: AttendedRoom;
  readonly #moderation: Moderation;
  readonly #perform: (effect: NetworkEffect) => void;
  /** A process of the first release sends people on with no visitor. */
  readonly #visitors = new Map<ConnectionId, Person | undefined>();

  constructor(room: AttendedRoom, moderation: Moderation, perform: (effect: NetworkEffect) => void) {
    this.#room = room;
    this.#moderation = moderation;
    this.#perform = perform;
  }

  /** False for someone who has been banned since their reservation was made. */
  arrive(connection: ConnectionId, visitor: Person | undefined): boolean {
    if (visitor && this.#moderation.isBanned(visitor)) return false;
    this.#visitors.set(connection, visitor);
    return true;
  }

  depart(connection: ConnectionId): void {
    this.#visitors.delete(connection);
  }

  personOn(connection: ConnectionId | undefined): Person | undefined {
    return this.#visitors.get(connection ?? 0);
  }

  /** The name itself, or an empty one in its place. Friends in a private room may call themselves what they like. */
  fitName(name: string): string {
    return this.#room.lobby.plan.private || this.#moderation.allowsName(name) ? name : "";
  }

  people(): ListedPerson[] {
    return [...this.#visitors.keys()].map((connection) => this.#attendeeOn(connection));
  }

  carryOut(acts: readonly AdminAct[]): void {
    const removed = new Set(
      acts.filter(({ verb }) => verb === "remove" || verb === "ban").map(({ subject }) => subject),
    );
    for (const connection of removed.size > 0 ? [...this.#visitors.keys()] : []) {
      const { person, address = "", guest = "" } = this.#attendeeOn(connection);
      if ([person, address, guest].some((key) => removed.has(key)))
        this.#room.dispatch({ kind: "expelled", connection });
    }
    for (const { id, kind, name } of this.#room.lobby.members) {
      if (kind === "human" && this.fitName(name) !== name) this.#room.dispatch({ kind: "nameRefused", member: id });
    }
    const text = acts.findLast(({ verb }) => verb === "announce")?.subject;
    if (text) this.#perform({ kind: "broadcast", notice: { kind: "announcement", text } });
  }

  #attendeeOn(connection: ConnectionId): ListedPerson {
    const { lobby } = this.#room;
    const member = memberOn(lobby, connection);
    const person = `person:${lobby.id.slice(0, 8)}.${lobby.resumes}.${connection}` as const;
    return {
      person,
      role: member ? "fighter" : "spectator",
      name: member?.name ?? "",
      ...this.#visitors.get(connection),
    };
  }
}
