import type { Client } from "@colyseus/core";
import { CLOSE_CODES } from "../../shared/protocol/lobby.ts";
import type { MatchStream } from "./match-stream.ts";

/** The connections in one room: which speaks for each seat, and which only watch. */
export class Attendance {
  readonly #stream: MatchStream;
  readonly #seats = new Map<Client, number>();
  readonly #spectators = new Set<Client>();

  constructor(stream: MatchStream) {
    this.#stream = stream;
  }

  get fighters(): number {
    return this.#seats.size;
  }

  get spectators(): number {
    return this.#spectators.size;
  }

  seatOf(client: Client): number | undefined {
    return this.#seats.get(client);
  }

  clientIn(seat: number): Client | undefined {
    return [...this.#seats.keys()].find((client) => this.#seats.get(client) === seat);
  }

  /** The newest connection wins a seat: the older one may be dead without the server knowing yet. */
  add(client: Client, seat: number | undefined): void {
    if (seat === undefined) {
      this.#spectators.add(client);
    } else {
      const previous = this.clientIn(seat);
      if (previous) this.remove(previous);
      previous?.leave(CLOSE_CODES.replaced, "Your seat was taken over by a newer connection.");
      this.#seats.set(client, seat);
    }
    this.#stream.attach(client, seat);
  }

  /** Whether it was there. */
  remove(client: Client): boolean {
    this.#stream.detach(client);
    return this.#seats.delete(client) || this.#spectators.delete(client);
  }
}
