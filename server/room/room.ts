import type { RefusalAnswer, Ticket } from "../../shared/protocol/api.ts";
import { MalformedError } from "../../shared/protocol/bytes.ts";
import { CLOSE_CODES, SUSPENDED_CODE } from "../../shared/protocol/lobby.ts";
import { SNAPSHOT } from "../../shared/protocol/messages.ts";
import { writeRoom, writeSeat } from "../../shared/protocol/state-writer.ts";
import { MatchState } from "../../shared/protocol/state.ts";
import type { Services } from "../main/services.ts";
import { TokenBucket } from "../base/token-bucket.ts";
import { sleepMsOf } from "../lobby/closing.ts";
import type { Admission, Application, LobbyEffect, LobbyEvent, NetworkEffect, SaveOrder } from "../lobby/events.ts";
import {
  isFighting,
  isPlaying,
  memberIn,
  memberOn,
  type ConnectionId,
  type Lobby,
  type Applicant,
} from "../lobby/lobby.ts";
import { canMoveWaiter } from "../lobby/queue.ts";
import { update } from "../lobby/update.ts";
import { listingOf, roomView, seatView, type Listing } from "../lobby/views.ts";
import type { Person } from "../access/person.ts";
import { RoomPersistence } from "./persistence.ts";
import { Attendance } from "./people.ts";
import type { RoomMessage } from "./messages.ts";
import { RoomClock } from "./room-clock.ts";
import { RoomMatch, type MatchHost } from "./room-match.ts";
import type { RoomOrigin } from "./room-origin.ts";
import { saveResult } from "./save-result.ts";
import { hashToken, newSecret } from "./secrets.ts";
import { SilenceWatch } from "./silence-watch.ts";

const DEADLINE_CHECK_MS = 500;
/** For each connection, of the messages that go to the lobby. */
const REQUESTS_AT_ONCE = 40;
const REQUESTS_A_SECOND = 5;

/** What a room needs of the network. Sending to a connection that has gone does nothing. */
export interface RoomTransport {
  perform(effect: NetworkEffect): void;
  sendBytes(connection: ConnectionId, type: number, bytes: Uint8Array): void;
  /** Sends everyone the changes to the room's state. What `sendFeeds` sends to a fighter shares that packet. */
  sendPatch(sendFeeds?: () => void): void;
  /** The answer goes to `hear`. */
  ping(connection: ConnectionId): void;
  /** Throws a `MalformedError`. */
  offerChannel(connection: ConnectionId, offer: unknown): void;
  list(listing: Listing): void;
  /** Disconnects everyone with this close code, and then disposes of the room. */
  close(code: number): void;
}

/** An application as it comes from outside, perhaps from a process of another release. */
export interface TokenApplication extends Application {
  readonly seatToken?: string | undefined;
  readonly visitor?: Person | undefined;
}

/** Runs one lobby: it gives it events, the time and random numbers, and carries out its effects. It has no rules. */
export class Room {
  /** What clients are sent. It is written from the lobby and the match. */
  readonly state = new MatchState();
  /** The room as the store has it. */
  readonly copy: RoomPersistence;
  readonly attendance: Attendance;
  readonly #services: Services;
  readonly #host: RoomTransport;
  readonly #onDisposed: () => void;
  readonly #clock: RoomClock;
  readonly #silence: SilenceWatch;
  readonly #requestRates = new Map<ConnectionId, TokenBucket>();
  readonly #timer: NodeJS.Timeout;
  #lobby: Lobby;
  #match: RoomMatch;
  #listed = "";

  constructor(origin: RoomOrigin, services: Services, host: RoomTransport, onDisposed: () => void) {
    this.#services = services;
    this.#host = host;
    this.#onDisposed = onDisposed;
    this.#clock = new RoomClock(origin.nowMs);
    this.#lobby = origin.lobby;
    this.attendance = new Attendance(this, services.moderation, (effect) => host.perform(effect));
    this.#match = new RoomMatch(origin.lobby, this.#matchHost(), origin.resumed);
    this.state.resumes = origin.lobby.resumes;
    this.#silence = new SilenceWatch(
      (connection) => host.ping(connection),
      (connection, isSilent) => this.dispatch({ kind: "silenceChanged", connection, isSilent }),
    );
    this.copy = new RoomPersistence(origin, services.keeper, {
      read: () => ({ lobby: this.#lobby, nowMs: this.#clock.nowMs, journal: this.#match.journal }),
      onLost: () => this.#handOver(),
    });
    this.#timer = setInterval(() => this.#checkDeadlines(), DEADLINE_CHECK_MS);
    this.dispatch(origin.firstEvent);
    // The last process may have died between a fighter's leaving and the tick that carried it out.
    for (const { stint, seat } of this.#lobby.members) {
      if (stint?.quit && this.#match.journal) this.#match.loop.authority.forfeit(seat!);
    }
  }

  get lobby(): Readonly<Lobby> {
    return this.#lobby;
  }

  get listing(): Listing {
    return listingOf(this.#lobby, this.#clock.nowMs);
  }

  /** How the lobby changes. Returns its answer to an `applied` or a `connected`. */
  dispatch(event: LobbyEvent): Admission | undefined {
    let answer: Admission | undefined;
    if (event.kind === "dropped" || event.kind === "left") {
      this.#requestRates.delete(event.connection);
      this.attendance.depart(event.connection);
    }
    this.#guard(() => (answer = this.#apply(event)));
    return answer;
  }

  /** A new member's token is stored before it is given out, so that a crash cannot void it. */
  async admit(
    request: TokenApplication,
  ): Promise<Omit<Ticket, "matchId" | "reservation"> | { refusal: RefusalAnswer }> {
    await this.#services.keeper.confirmOwnership();
    const { seatToken, visitor: _visitor, ...asked } = request;
    const application = { ...asked, name: this.attendance.fitName(asked.name) };
    const newToken = newSecret();
    const hashes = { tokenHash: seatToken && hashToken(seatToken), newTokenHash: hashToken(newToken) };
    const answer = this.dispatch({ kind: "applied", application, ...hashes });
    if (!answer) return { refusal: { code: "internal", error: "The server has hit a fault." } };
    if ("refusal" in answer || answer.member === undefined) return answer;
    const isNew = answer.tokenHash === hashes.newTokenHash;
    if (isNew) await this.copy.store();
    return { seat: answer.seat, member: answer.member, seatToken: isNew ? newToken : seatToken };
  }

  /** Returns whether the connection has its place. */
  connect(connection: ConnectionId, seatToken: string | undefined, visitor?: Person): boolean {
    if (!this.attendance.arrive(connection, visitor)) return false;
    const admission = this.dispatch({ kind: "connected", connection, tokenHash: seatToken && hashToken(seatToken) });
    const hasPlace = admission !== undefined && !("refusal" in admission);
    if (!hasPlace) this.attendance.depart(connection);
    return hasPlace;
  }

  /** The connection has given a sign of life. */
  hear(connection: ConnectionId): void {
    this.#silence.hear(connection);
  }

  receive(connection: ConnectionId, message: RoomMessage, body: Uint8Array): void {
    this.hear(connection);
    try {
      if ("toLobby" in message) {
        this.#countRequest(connection);
        const request = message.toLobby(body);
        if (request.kind === "rename") request.name = this.attendance.fitName(request.name);
        return void this.#apply({ kind: "requested", connection, request });
      }
      const member = memberOn(this.#lobby, connection);
      if (!member) throw new MalformedError("only a fighter may send one");
      if ("toLink" in message) {
        const offerChannel = (offer: unknown): void => this.#host.offerChannel(connection, offer);
        return message.toLink({ metrics: this.#services.metrics, offerChannel }, body);
      }
      // A party's member may have lost its seat while this was on its way.
      if (member.seat !== undefined) message.toLoop(this.#match.loop, member.seat, body);
    } catch (error) {
      // Even a fault of ours only refuses the message, or whoever found one could end a match at will.
      const isMalformed = error instanceof MalformedError;
      if (!isMalformed) this.#services.log.error({ matchId: this.#lobby.id, err: error }, "a message hit a fault");
      const reason = `Your ${message.name} was refused: ${isMalformed ? error.message : "the server has hit a fault"}.`;
      this.#host.perform({ kind: "refuseMessage", connection, reason });
    }
  }

  /** Sends this room's lone waiter to the seat that `findSeat` gets in another. */
  async moveWaiter(
    findSeat: (person: Applicant & Pick<TokenApplication, "visitor">) => Promise<Ticket | undefined>,
  ): Promise<void> {
    if (!canMoveWaiter(this.#lobby, this.#clock.nowMs)) return;
    const { name, guest, readyCheck, connection } = this.#lobby.members[0]!;
    const visitor = this.attendance.personOn(connection);
    this.dispatch({ kind: "moveBegan" });
    this.dispatch({ kind: "moveEnded", ticket: await findSeat({ name, guest, readyCheck, visitor }) });
  }

  /** An exception ends this room, or in a party's match that match, and no other. */
  fail(error: unknown, event: LobbyEvent = { kind: "failed" }): void {
    const { log, metrics } = this.#services;
    const { setup } = this.#match.loop.authority.match;
    log.error({ matchId: this.#lobby.id, setup, err: error }, "an exception ended a match");
    metrics.failures.inc();
    this.dispatch(event);
  }

  dispose(): void {
    clearInterval(this.#timer);
    this.#services.capacity.note(this, "none");
    this.#onDisposed();
    this.#match.loop.free();
  }

  /** If a rule throws, the lobby is as it was. */
  #apply(event: LobbyEvent): Admission | undefined {
    const { capacity } = this.#services;
    const { lobby, effects } = update(this.#lobby, event, this.#clock.nowMs, capacity.mayStart);
    let answer: Admission | undefined;
    this.#lobby = lobby;
    capacity.note(this, lobby.ending ? "none" : isPlaying(lobby) ? "running" : lobby.isHeld ? "held" : "none");
    for (const effect of effects) {
      if (effect.kind === "answer") answer = effect.admission;
      else this.#guard(() => this.#perform(effect));
    }
    if (!this.#lobby.ending) this.#guard(() => this.#publish());
    if (event.kind !== "timePassed" || effects.length > 0) this.#match.loop.hurry();
    return answer;
  }

  #guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(error);
    }
  }

  #checkDeadlines(): void {
    const lobby = this.#lobby;
    this.#silence.check(lobby.members.flatMap((member) => (isFighting(lobby, member) && member.connection) || []));
    this.dispatch({ kind: "timePassed" });
    const sleepMs = sleepMsOf(this.#lobby, this.#clock.nowMs);
    if (sleepMs !== undefined && !this.#lobby.ending && this.copy.sleep(sleepMs)) this.#handOver();
  }

  #countRequest(connection: ConnectionId): void {
    const nowMs = performance.now();
    const rate = this.#requestRates.get(connection) ?? new TokenBucket(REQUESTS_AT_ONCE, REQUESTS_A_SECOND, nowMs);
    this.#requestRates.set(connection, rate);
    if (!rate.take(nowMs)) throw new MalformedError(`more than ${REQUESTS_A_SECOND} such messages a second`);
  }

  #perform(effect: Exclude<LobbyEffect, { kind: "answer" }>): void {
    switch (effect.kind) {
      case "resetFeed":
        return this.#match.loop.authority.unsubscribe(effect.seat);
      case "forfeit":
        return this.#match.loop.authority.forfeit(effect.seat);
      case "startMatch":
        this.#lineUp();
        this.#match.start();
        return void this.copy.store();
      case "save":
        return this.#save(effect.order);
      case "noteDodge":
        return void this.#services.pendingWork.add(this.#services.store.noteDodge(effect.guestId));
      case "close":
        this.#match.loop.halt();
        this.copy.delete();
        return this.#host.close(CLOSE_CODES[effect.cause]);
      case "suspend":
        return void this.#suspend(effect.order);
      default:
        return this.#host.perform(effect);
    }
  }

  #save(order: SaveOrder): void {
    const { loop, journal } = this.#match;
    const { match } = loop.authority;
    if (match.view.phase !== "finished") loop.halt();
    const stamp = { id: this.copy.resultIdOf(order.boutKey), epoch: this.copy.epoch };
    const report = (event: LobbyEvent): void => void this.dispatch(event);
    this.copy.waitFor(saveResult(match, journal!.recorder, { ...order, ...stamp }, this.#services, report));
  }

  async #suspend(order: SaveOrder | undefined): Promise<void> {
    this.#match.loop.halt();
    const isStored = await this.copy.suspend();
    if (!isStored && order) this.#guard(() => this.#save(order));
    this.#host.close(isStored ? SUSPENDED_CODE : CLOSE_CODES.shutdown);
  }

  /** The room is in the store or in another process, where everyone can find it again. */
  #handOver(): void {
    this.#lobby = { ...this.#lobby, ending: "suspended" };
    this.#match.loop.halt();
    this.#host.close(SUSPENDED_CODE);
  }

  #lineUp(): void {
    if (this.#match.isLinedUpIn(this.#lobby)) return;
    const last = this.#match;
    this.#match = new RoomMatch(this.#lobby, this.#matchHost());
    last.loop.free();
  }

  #matchHost(): MatchHost {
    return {
      state: this.state,
      ticker: this.#services.ticker,
      dispatch: (event) => void this.dispatch(event),
      sendPatch: (sendFeeds) => this.#host.sendPatch(sendFeeds),
      sendToSeat: (seat, type, bytes) => {
        const connection = memberIn(this.#lobby, seat)?.connection;
        if (connection !== undefined) this.#host.sendBytes(connection, type, bytes);
        if (type === SNAPSHOT) this.#services.metrics.resyncs.inc();
      },
      onIntentTick: (_, isOnTime) => this.#services.metrics.intentTicks[isOnTime ? "onTime" : "missed"]++,
      onError: (error) => this.fail(error, { kind: "matchBroke", cause: "fault" }),
    };
  }

  #publish(): void {
    this.#lineUp();
    const { state, listing } = this;
    const { nowMs } = this.#clock;
    const view = roomView(this.#lobby, nowMs);
    this.#match.loop.wantsPause = view.pause !== undefined;
    if (this.#lobby.isCutShort && this.#match.journal) this.#match.loop.halt();
    state.giraffes.forEach((giraffe, seat) => writeSeat(giraffe, seatView(this.#lobby, seat, nowMs)));
    writeRoom(state, view);
    const text = JSON.stringify(listing);
    if (text !== this.#listed) this.#host.list(listing);
    this.#listed = text;
  }
}
