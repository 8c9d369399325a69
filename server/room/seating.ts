import { randomBytes } from "node:crypto";
import type { SeatView } from "../../shared/protocol/frame.ts";
import { botName } from "../../shared/protocol/names.ts";
import type { SeatKind } from "../../shared/protocol/setup.ts";

/** How long a reservation waits to be used. */
export const RESERVATION_SECONDS = 15;

export interface Guest {
  readonly id: string;
  readonly rating: number;
}

export interface Entrant {
  /** May be empty. */
  readonly name: string;
  readonly guest?: Guest | undefined;
}

/** A person's hold on a seat. */
export interface Holder extends Entrant {
  readonly token: string;
  readonly claimedAtMs: number;
  /** `coming` has a reservation and has not yet connected. */
  status: "coming" | "present" | "away" | "left";
  /** While `coming` or `away`: when the hold ends. */
  untilMs: number;
  wantsRematch: boolean;
}

/**
 * Who holds each seat of one room. It knows no sockets and no clock. Until `close` a seat that is given up is free for
 * the next person; afterwards it stays with whoever left it.
 */
export class Seating {
  readonly kinds: readonly SeatKind[];
  readonly #holders: (Holder | undefined)[];
  readonly #humanSeats: readonly number[];
  #closed = false;

  constructor(kinds: readonly SeatKind[]) {
    this.kinds = kinds;
    this.#holders = kinds.map(() => undefined);
    this.#humanSeats = kinds.flatMap((kind, seat) => (kind === "human" ? [seat] : []));
  }

  holderOf(seat: number): Readonly<Holder> | undefined {
    return this.#holders[seat];
  }

  get isClosed(): boolean {
    return this.#closed;
  }

  get freeSeats(): number[] {
    return this.#humanSeats.filter((seat) => !this.#holders[seat]);
  }

  /** The seats of those who are here or may yet come. */
  get heldSeats(): number[] {
    return this.#humanSeats.filter((seat) => (this.#holders[seat]?.status ?? "left") !== "left");
  }

  get allPresent(): boolean {
    return this.#humanSeats.every((seat) => this.#holders[seat]?.status === "present");
  }

  get anyoneLeft(): boolean {
    return this.#holders.some((holder) => holder?.status === "left");
  }

  get rematchAgreed(): boolean {
    const wanted = this.#humanSeats.length > 0 && this.#humanSeats.every((seat) => this.#holders[seat]?.wantsRematch);
    return wanted && this.allPresent;
  }

  /** Holds a free seat, if there is one, for as long as a reservation lasts. */
  claim(entrant: Entrant, nowMs: number): number | undefined {
    const [seat] = this.freeSeats;
    if (seat === undefined) return undefined;
    this.#holders[seat] = {
      name: entrant.name,
      guest: entrant.guest,
      token: randomBytes(18).toString("base64url"),
      claimedAtMs: nowMs,
      status: "coming",
      untilMs: nowMs + RESERVATION_SECONDS * 1000,
      wantsRematch: false,
    };
    return seat;
  }

  /** The seat that this token still holds. */
  seatOf(token: string): number | undefined {
    return this.heldSeats.find((seat) => this.#holders[seat]!.token === token);
  }

  arrive(seat: number): void {
    this.#holders[seat]!.status = "present";
  }

  drop(seat: number, nowMs: number, seconds: number): void {
    this.#holders[seat]!.status = "away";
    this.#holders[seat]!.untilMs = nowMs + seconds * 1000;
  }

  release(seat: number): void {
    if (this.#closed) Object.assign(this.#holders[seat]!, { status: "left", wantsRematch: false });
    else this.#holders[seat] = undefined;
  }

  /** The seats whose holders did not come in time. */
  overdue(nowMs: number): number[] {
    return this.heldSeats.filter((seat) => {
      const { status, untilMs } = this.#holders[seat]!;
      return status !== "present" && nowMs >= untilMs;
    });
  }

  askForRematch(seat: number): void {
    this.#holders[seat]!.wantsRematch = true;
  }

  /** Call as each match begins. */
  close(): void {
    this.#closed = true;
    for (const holder of this.#holders) if (holder) holder.wantsRematch = false;
  }

  nameOf(seat: number): string {
    return botName(this.kinds, seat) ?? (this.#holders[seat]?.name || `Giraffe ${seat + 1}`);
  }

  view(seat: number, nowMs: number): SeatView {
    const holder = this.#holders[seat];
    const status = this.kinds[seat] === "human" ? (holder?.status ?? "coming") : "present";
    return {
      name: status === "coming" ? "" : this.nameOf(seat),
      presence: status === "coming" ? "empty" : status,
      graceSeconds: status === "away" ? Math.max(0, Math.ceil((holder!.untilMs - nowMs) / 1000)) : 0,
      wantsRematch: holder?.wantsRematch ?? false,
    };
  }
}
