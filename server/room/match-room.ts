import { randomBytes, randomInt } from "node:crypto";
import { ErrorCode, generateId, matchMaker, Room, ServerError, type Client } from "@colyseus/core";
import type { Role, Ticket } from "../../shared/protocol/api.ts";
import { CLOSE_CODES, NOTICE, REMATCH, type CloseCause, type Notice } from "../../shared/protocol/lobby.ts";
import type { Mode, SeatKind } from "../../shared/protocol/setup.ts";
import type { Phase } from "../../shared/protocol/view.ts";
import { Refusal } from "../refusal.ts";
import type { Services } from "../services.ts";
import { seatFor, type Admission, type Application } from "./admission.ts";
import { Attendance } from "./attendance.ts";
import { Lifetime } from "./lifetime.ts";
import type { Listing } from "./listing.ts";
import { MatchStream } from "./match-stream.ts";
import { QueuePlace } from "./queue-place.ts";
import { refuseMessage } from "./refuse-message.ts";
import { Scribe } from "./scribe.ts";
import { RESERVATION_SECONDS, Seating, type Entrant } from "./seating.ts";

export const ROOM_NAME = "match";

const REVIEW_MS = 500;
/** Later rematches are for fun, or two friends could trade forfeits all the way up the leaderboard. */
const RATED_BOUTS = 3;

export interface MatchPlan {
  readonly mode: Mode;
  readonly seats: readonly SeatKind[];
  readonly private: boolean;
  readonly quick: boolean;
}

/** Travels with a reservation, and becomes its client's `auth`. A spectator's has no token. */
interface Pass {
  readonly sessionId: string;
  readonly seatToken: string | undefined;
}

/**
 * One room's life: people come and go, matches begin, end and are saved. Every event changes the seating and then calls
 * `#review`, which alone decides what follows; a slow timer calls it too, for the deadlines. Ticks are `MatchStream`'s.
 */
export abstract class MatchRoom extends Room<{ metadata: Listing }> {
  override autoDispose = false;
  override seatReservationTimeout = RESERVATION_SECONDS;
  protected abstract readonly services: Services;

  #plan!: MatchPlan;
  #seating!: Seating;
  #queue: QueuePlace | undefined;
  #stream!: MatchStream;
  #attendance!: Attendance;
  #scribe!: Scribe;
  #lifetime!: Lifetime;
  #timer: NodeJS.Timeout | undefined;
  readonly #createdAt = Date.now();
  #published = "";
  #bouts = 0;
  #closed = false;

  override onCreate(plan: MatchPlan): void {
    // 120 random bits: a private match's id is its only lock.
    this.roomId = randomBytes(15).toString("hex");
    this.#plan = plan;
    this.#seating = new Seating(plan.seats);
    this.#queue = plan.quick ? new QueuePlace(this.#seating) : undefined;
    this.#lifetime = new Lifetime(this.services.config, plan.quick, performance.now());
    this.#scribe = new Scribe(this.services, (notice) => this.broadcast(NOTICE, notice));
    this.#stream = new MatchStream(this, {
      onStep: (match, intents) => this.#scribe.step(match, intents),
      onPhase: (phase) => phase === "finished" && this.#save(),
      onRefuse: (client, reason) => this.#refuse(client, reason),
      onError: (error) => this.#fail(error),
      onSnapshot: () => this.services.metrics.resyncs.inc(),
    });
    this.#attendance = new Attendance(this.#stream);
    this.onMessage(REMATCH, (client) => this.#askForRematch(client));
    this.onMessage("*", (client) => this.#refuse(client, "There is no message of this type."));
    this.#prepare();
    this.#advance(performance.now());
    this.#publish(performance.now());
    this.#timer = setInterval(() => this.#review(), REVIEW_MS);
  }

  /** Called by a matchmaker, perhaps in another process. */
  async admit(application: Application): Promise<Admission> {
    try {
      const entry = await matchMaker.getRoomById(this.roomId);
      if (this.#closed) throw new Refusal("matchGone", "This match has closed.");
      const isFighter = application.role === "fighter";
      if (!isFighter && this.#isCrowded) throw new Refusal("matchFull", "This match takes no more spectators.");
      const seat = isFighter ? seatFor(application, this.#seating, this.#queue, performance.now()) : undefined;
      const seatToken = seat === undefined ? undefined : this.#seating.holderOf(seat)!.token;
      this.#review();
      const reservation = await matchMaker.reserveSeatFor(entry, {}, {
        sessionId: generateId(),
        seatToken,
      } satisfies Pass);
      return { ticket: { matchId: this.roomId, reservation, seat, seatToken } };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { refusal: { code: error.code, error: error.message } };
    }
  }

  override onJoin(client: Client): void {
    const { seatToken } = client.auth as Pass;
    const seat = seatToken === undefined ? undefined : this.#seating.seatOf(seatToken);
    // Time has passed since `admit`.
    if (this.#closed || (seatToken === undefined ? this.#isCrowded : seat === undefined)) {
      throw new ServerError(ErrorCode.MATCHMAKE_EXPIRED, "Your place in this match is gone.");
    }
    if (seat !== undefined) this.#seating.arrive(seat);
    this.#attendance.add(client, seat);

    const { quick, private: isPrivate } = this.#plan;
    const { reconnectSeconds } = this.services.config;
    const terms = { matchId: this.roomId, quick, private: isPrivate, reconnectSeconds };
    const welcome: Notice = { kind: "welcome", seat: seat ?? null, ...terms };
    for (const notice of [welcome, this.#scribe.notice, this.#drainNotice()]) if (notice) client.send(NOTICE, notice);
    this.#review();
  }

  override onReconnect(client: Client): void {
    this.onJoin(client);
  }

  override onDrop(client: Client): void {
    const seat = this.#attendance.seatOf(client);
    if (!this.#attendance.remove(client) || this.#closed) return;
    const { reconnectSeconds } = this.services.config;
    // A stranger should not wait long for someone who may have closed the tab.
    const isQueueing = this.#plan.quick && this.phase === "waiting";
    const seconds = isQueueing ? Math.min(reconnectSeconds, RESERVATION_SECONDS) : reconnectSeconds;
    if (seat !== undefined) this.#seating.drop(seat, performance.now(), seconds);
    if (seat !== undefined && this.#plan.private) this.#lifetime.keepInvitation();
    // Only opens the door for the stock SDK's own reconnection; the seating keeps the deadline.
    this.allowReconnection(client, seconds).catch(() => {});
    this.#review();
  }

  override onLeave(client: Client): void {
    const seat = this.#attendance.seatOf(client);
    this.#attendance.remove(client);
    if (seat !== undefined && !this.#closed) this.#release(seat);
    this.#review();
  }

  override onUncaughtException(error: Error): void {
    // A `ServerError` is `onJoin` turning one client away.
    if (!(error.cause instanceof ServerError)) this.#fail(error.cause ?? error);
  }

  override onDispose(): void {
    this.#closed = true;
    clearInterval(this.#timer);
    this.#stream.dispose();
  }

  get phase(): Phase {
    return this.#stream.phase;
  }

  get headcount(): Record<Role, number> {
    return { fighter: this.#attendance.fighters, spectator: this.#attendance.spectators };
  }

  /** Sends this room's lone waiter to the seat that `findSeat` gets elsewhere. */
  async handOver(findSeat: (entrant: Entrant) => Promise<Ticket | undefined>): Promise<void> {
    const seat = this.#queue?.beginHandOver(performance.now());
    if (seat === undefined) return;
    const { name, guest } = this.#seating.holderOf(seat)!;
    const ticket = await findSeat({ name, guest });
    if (ticket) this.#attendance.clientIn(seat)?.send(NOTICE, { kind: "paired", ticket } satisfies Notice);
    else this.#queue?.cancelHandOver();
    this.#review();
  }

  /** No match begins from now on, and the room closes when its match is over or `seconds` have passed. */
  drain(seconds: number): void {
    this.#lifetime.drain(performance.now(), seconds);
    this.broadcast(NOTICE, this.#drainNotice());
    this.#review();
  }

  get #isCrowded(): boolean {
    return this.#attendance.spectators >= this.services.config.maxSpectators;
  }

  #askForRematch(client: Client): void {
    const seat = this.#attendance.seatOf(client);
    if (seat === undefined) return this.#refuse(client, "Only a fighter can ask for a rematch.");
    if (this.phase !== "finished") return this.#refuse(client, "There is no rematch before the match is over.");
    if (this.#lifetime.isDraining) return this.#refuse(client, "There is no rematch: the server is shutting down.");
    if (this.#seating.anyoneLeft) return this.#refuse(client, "There is no rematch: a fighter has left.");
    this.#seating.askForRematch(seat);
    this.#review();
  }

  #review(): void {
    if (this.#closed) return;
    try {
      const nowMs = performance.now();
      this.#advance(nowMs);
      const isAttended = this.#attendance.spectators > 0 || this.#seating.heldSeats.length > 0;
      const cause = this.#lifetime.causeToClose(
        { phase: this.phase, isAttended, isSaving: this.#scribe.isSaving },
        nowMs,
      );
      if (cause) this.#close(cause);
      else this.#publish(nowMs);
    } catch (error) {
      this.#fail(error);
    }
  }

  #advance(nowMs: number): void {
    for (const seat of this.#seating.overdue(nowMs)) this.#release(seat);
    if (this.#lifetime.isDraining) return;
    if (this.phase === "finished" && this.#seating.rematchAgreed) this.#prepare();
    if (this.phase === "waiting" && this.#seating.allPresent) {
      this.#bouts++;
      this.#seating.close();
      this.#scribe.begin(this.#stream.match!);
      this.#stream.start();
    }
  }

  #prepare(): void {
    const { mode, seats } = this.#plan;
    this.#stream.prepare({ mode, seats, seed: randomInt(2 ** 32), tuning: this.services.config.tuning ?? {} });
  }

  #release(seat: number): void {
    this.#seating.release(seat);
    if (this.phase !== "waiting" && this.phase !== "finished") this.#stream.forfeit(seat);
  }

  #save(): void {
    const isFair = this.#plan.quick && !this.services.config.tuning && this.#bouts <= RATED_BOUTS;
    const rated = isFair && this.phase === "finished";
    this.#scribe.finish(this.#seating, { matchId: this.roomId, listed: !this.#plan.private, rated });
  }

  #publish(nowMs: number): void {
    const { mode, quick, seats: kinds } = this.#plan;
    const seats = kinds.map((kind, seat) => {
      const view = this.#seating.view(seat, nowMs);
      this.#stream.setSeat(seat, view);
      return { kind, name: view.name, presence: view.presence };
    });
    const { spectators } = this.#attendance;
    this.#stream.setSpectators(spectators);
    const openSeats = quick ? 0 : this.#seating.freeSeats.length;
    const facts = { id: this.roomId, mode, quick, private: this.#plan.private, createdAt: this.#createdAt };
    const match = { ...facts, phase: this.phase, seats, openSeats, spectators };
    const listing: Listing = { match, waiter: this.#queue?.waiter(nowMs) };
    const text = JSON.stringify(listing);
    if (text !== this.#published) void this.setMetadata(listing);
    this.#published = text;
  }

  #drainNotice(): Notice | undefined {
    const seconds = this.#lifetime.secondsToShutdown(performance.now());
    return seconds === undefined ? undefined : { kind: "draining", seconds };
  }

  #refuse(client: Client, reason: string): void {
    refuseMessage(client, reason, this.services.metrics);
  }

  #fail(error: unknown): void {
    this.services.log.error(
      { matchId: this.roomId, setup: this.#stream.match?.setup, err: error },
      "an exception ended a match",
    );
    this.services.metrics.failures.inc();
    this.#close("failed");
  }

  #close(cause: CloseCause): void {
    if (this.#closed) return;
    this.#closed = true;
    // A match that a shutdown or the limit on its length cuts short is kept as far as it got.
    if (cause === "shutdown" || (cause === "closed" && this.#seating.heldSeats.length > 0)) this.#save();
    // Not from within the call that led here: that may be `onCreate`, where Colyseus forbids it.
    setImmediate(() => void this.disconnect(CLOSE_CODES[cause]));
  }
}
