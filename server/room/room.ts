import type { RefusalAnswer, Ticket } from "../../shared/protocol/api.ts";
import { MalformedError } from "../../shared/protocol/bytes.ts";
import { CLOSE_CODES, SUSPENDED_CODE } from "../../shared/protocol/lobby.ts";
import type { RoomState } from "../../shared/protocol/state.ts";
import type { Visitor } from "../access/visitor.ts";
import type { PendingWork } from "../base/pending-work.ts";
import { sleepMsOf } from "../lobby/closing.ts";
import type { Admission, Application, LobbyEffect, LobbyEvent, SaveOrder } from "../lobby/events.ts";
import { isFighting, isPlaying, memberOn, type ConnectionId, type Lobby } from "../lobby/lobby.ts";
import { awaitsConfirmation, canMoveWaiter } from "../lobby/queue.ts";
import { update } from "../lobby/update.ts";
import { listingOf, type Listing } from "../lobby/views.ts";
import type { Capacity } from "../match/capacity.ts";
import type { MatchRemains } from "../match/messages.ts";
import type { Store } from "../store/store.ts";
import type { RoomMessage } from "./messages.ts";
import { RoomPersistence } from "./persistence.ts";
import { RoomClock } from "./room-clock.ts";
import type { RoomKeeper } from "./room-keeper.ts";
import { RoomMatch, type MatchNeeds } from "./room-match.ts";
import type { RoomOrigin } from "./room-origin.ts";
import type { RoomTransport } from "./room-transport.ts";
import { saveResult } from "./save-result.ts";
import { hashToken, newSecret } from "./secrets.ts";
import { SilenceWatch } from "./silence-watch.ts";
import { REQUESTS_A_SECOND, RoomVisitors, type RoomModeration } from "./visitors.ts";

const DEADLINE_CHECK_MS = 500;
const BANNED: RefusalAnswer = { code: "banned", error: "This server's host has banned you." };

/** What a room needs of its process. */
export interface RoomNeeds extends MatchNeeds {
  readonly store: Pick<Store, "saveResult" | "noteDodge">;
  readonly keeper: RoomKeeper;
  readonly capacity: Pick<Capacity, "mayStart" | "note">;
  readonly moderation: RoomModeration;
  readonly pendingWork: PendingWork;
}

/** An application as it comes from outside, perhaps from another process. */
export interface TokenApplication extends Application {
  readonly seatToken?: string | undefined;
  readonly visitor: Visitor;
}

/** Joins a lobby to its match, the network and the store. It gives the lobby events, and carries out its effects. */
export class Room {
  readonly persistence: RoomPersistence;
  readonly visitors: RoomVisitors;
  readonly #needs: RoomNeeds;
  readonly #transport: RoomTransport;
  readonly #onDisposed: () => void;
  readonly #clock: RoomClock;
  readonly #silence: SilenceWatch;
  readonly #match: RoomMatch;
  readonly #timer = setInterval(() => this.#checkDeadlines(), DEADLINE_CHECK_MS);
  #remains: MatchRemains | undefined;
  #lobby: Lobby;
  #listed = "";

  constructor(origin: RoomOrigin, needs: RoomNeeds, transport: RoomTransport, onDisposed: () => void) {
    this.#needs = needs;
    this.#transport = transport;
    this.#onDisposed = onDisposed;
    this.#clock = new RoomClock(origin.nowMs);
    this.#lobby = origin.lobby;
    this.#remains = origin.remains;
    this.#match = new RoomMatch(this, needs, transport);
    this.#silence = new SilenceWatch(
      (connection) => transport.ping(connection),
      (connection, isSilent) => this.dispatch({ kind: "silenceChanged", connection, isSilent }),
    );
    this.visitors = new RoomVisitors(this, needs.moderation);
    this.persistence = new RoomPersistence(origin, needs.keeper, {
      read: () => ({ lobby: this.#lobby, nowMs: this.#clock.nowMs, runner: this.#match.runner }),
      onLost: () => void this.dispatch({ kind: "handedOver" }),
    });
  }

  /** For the transport to send. */
  get state(): RoomState {
    return this.#match.publisher.state;
  }

  get lobby(): Readonly<Lobby> {
    return this.#lobby;
  }

  get listing(): Listing {
    return listingOf(this.#lobby, this.#clock.nowMs);
  }

  /** Call once the transport can send. */
  open(): void {
    const remains = this.#remains;
    this.#remains = undefined;
    if (remains) this.#guard(() => this.#match.start(this.#clock.nowMs, remains));
    // The last owner may have stored the match unfinished, and died before it wrote the room again.
    this.dispatch(
      remains?.result?.ending === "none" ? { kind: "matchBroke", cause: "outage" } : { kind: "timePassed" },
    );
    this.visitors.reviewNames();
  }

  /** The only way in which the lobby changes. Returns its answer to an `applied` or a `connected`. */
  dispatch(event: LobbyEvent): Admission | undefined {
    let answer: Admission | undefined;
    if (event.kind === "dropped" || event.kind === "left") this.visitors.depart(event.connection);
    this.#guard(() => (answer = this.#apply(event)));
    return answer;
  }

  /** A new member's token is stored before it is given out, so that a crash cannot void it. */
  async admit(
    request: TokenApplication,
  ): Promise<Omit<Ticket, "matchId" | "reservation"> | { refusal: RefusalAnswer }> {
    await this.#needs.keeper.confirmOwnership();
    const { seatToken, visitor: _visitor, ...asked } = request;
    if (seatToken && this.visitors.isBannedMember(hashToken(seatToken))) return { refusal: BANNED };
    const application = { ...asked, name: asked.role === "fighter" ? this.visitors.fitName(asked.name) : "" };
    const newToken = newSecret();
    const hashes = { tokenHash: seatToken && hashToken(seatToken), newTokenHash: hashToken(newToken) };
    const answer = this.dispatch({ kind: "applied", application, ...hashes });
    if (!answer) return { refusal: { code: "internal", error: "The server has hit a fault." } };
    if ("refusal" in answer || answer.member === undefined) return answer;
    const isNew = answer.tokenHash === hashes.newTokenHash;
    if (isNew) this.visitors.noteName(answer.member, asked.name);
    if (isNew) await this.persistence.store();
    return { seat: answer.seat, member: answer.member, seatToken: isNew ? newToken : seatToken };
  }

  /** Returns whether the connection has its place. */
  connect(connection: ConnectionId, seatToken: string | undefined, visitor: Visitor): boolean {
    if (!this.visitors.arrive(connection, visitor)) return false;
    const admission = this.dispatch({ kind: "connected", connection, tokenHash: seatToken && hashToken(seatToken) });
    const hasPlace = admission !== undefined && !("refusal" in admission);
    if (hasPlace) this.visitors.settle(connection);
    else this.visitors.depart(connection);
    return hasPlace;
  }

  /** The connection has given a sign of life. */
  hear(connection: ConnectionId): void {
    this.#silence.hear(connection);
  }

  receive(connection: ConnectionId, message: RoomMessage, body: Uint8Array): void {
    this.hear(connection);
    try {
      this.#deliver(connection, message, body);
    } catch (error) {
      // Even a fault of ours only refuses the message, or whoever found one could end a match at will.
      const isMalformed = error instanceof MalformedError;
      if (!isMalformed) this.#needs.log.error({ matchId: this.#lobby.id, err: error }, "a message hit a fault");
      const reason = `Your ${message.name} was refused: ${isMalformed ? error.message : "the server has hit a fault"}.`;
      this.#transport.perform({ kind: "refuseMessage", connection, reason });
    }
  }

  /** Sends this room's lone waiter to the seat that `findSeat` gets in another. */
  async moveWaiter(findSeat: (application: TokenApplication) => Promise<Ticket | undefined>): Promise<void> {
    if (!canMoveWaiter(this.#lobby, this.#clock.nowMs)) return;
    const { name, guest, readyCheck, connection } = this.#lobby.members[0]!;
    const visitor = this.visitors.on(connection!)!;
    this.dispatch({ kind: "moveBegan" });
    const ticket = await findSeat({ name, guest, readyCheck, visitor, role: "fighter", paired: true });
    this.dispatch({ kind: "moveEnded", ticket });
  }

  /** An exception ends this room, or in a party's match that match, and no other. */
  fail(error: unknown, event: LobbyEvent = { kind: "failed" }): void {
    const { log, metrics } = this.#needs;
    log.error({ matchId: this.#lobby.id, setup: this.#match.setup, err: error }, "an exception ended a match");
    metrics.failures.inc();
    this.dispatch(event);
  }

  dispose(): void {
    clearInterval(this.#timer);
    this.#needs.capacity.note(this, "none");
    this.#onDisposed();
    this.#match.close();
  }

  #guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(error);
    }
  }

  #deliver(connection: ConnectionId, message: RoomMessage, body: Uint8Array): void {
    if ("toLobby" in message) {
      if (!this.visitors.mayRequest(connection)) {
        throw new MalformedError(`more than ${REQUESTS_A_SECOND} such messages a second`);
      }
      const request = message.toLobby(body);
      if (request.kind === "rename") request.name = this.visitors.renameOn(connection, request.name);
      return void this.#apply({ kind: "requested", connection, request });
    }
    const member = memberOn(this.#lobby, connection);
    if (!member) throw new MalformedError("only a fighter may send one");
    if ("toLink" in message) {
      return message.toLink(
        {
          offerChannel: (offer) => this.#transport.offerChannel(connection, offer),
          countTrouble: (kind) => this.#needs.metrics.countTrouble(kind),
        },
        body,
      );
    }
    const input = message.toMatch(body);
    // A party's member may have lost its seat while this was on its way.
    if (member.seat !== undefined) this.#match.runner?.send({ ...input, seat: member.seat, connection });
  }

  /** If a rule throws, the lobby is as it was. */
  #apply(event: LobbyEvent): Admission | undefined {
    const { capacity } = this.#needs;
    const { lobby, effects } = update(this.#lobby, event, this.#clock.nowMs, capacity.mayStart);
    let answer: Admission | undefined;
    this.#lobby = lobby;
    capacity.note(this, lobby.closure ? "none" : isPlaying(lobby) ? "running" : lobby.isHeld ? "held" : "none");
    if (lobby.closure) this.#match.runner?.send({ kind: "halt" });
    for (const effect of effects) {
      if (effect.kind === "answer") answer = effect.admission;
      else this.#guard(() => this.#perform(effect));
    }
    if (!this.#lobby.closure) this.#guard(() => this.#publish());
    return answer;
  }

  #checkDeadlines(): void {
    const lobby = this.#lobby;
    const watched = lobby.members.filter((member) => isFighting(lobby, member) || awaitsConfirmation(lobby));
    this.#silence.check(watched.flatMap(({ connection }) => connection ?? []));
    this.dispatch({ kind: "timePassed" });
    const sleepMs = sleepMsOf(this.#lobby, this.#clock.nowMs);
    if (sleepMs === undefined || this.#lobby.closure) return;
    if (this.persistence.sleep(sleepMs)) this.dispatch({ kind: "handedOver" });
  }

  #perform(effect: Exclude<LobbyEffect, { kind: "answer" }>): void {
    switch (effect.kind) {
      case "resetFeed":
      case "forfeit":
        return this.#match.runner?.send(effect);
      case "startMatch":
        this.#match.start(this.#clock.nowMs);
        return void this.persistence.store();
      case "save":
        return this.#save(effect.order);
      case "noteDodge":
        return void this.#needs.pendingWork.add(this.#needs.store.noteDodge(effect.guestId));
      case "close":
        this.persistence.delete();
        return this.#transport.close(CLOSE_CODES[effect.cause]);
      case "sendAway":
        return this.#transport.close(SUSPENDED_CODE);
      case "suspend":
        return void this.#suspend(effect.order);
      default:
        return this.#transport.perform(effect);
    }
  }

  #save(order: SaveOrder): void {
    const { setup, runner } = this.#match;
    // A match that could not even be built has nothing to keep.
    if (!runner || !setup) return;
    const names = order.players.map(({ name }) => name);
    // A shutdown waits here for the replay, and in the store for the rest.
    const played = this.#needs.pendingWork.add(runner.takeResult(names, Date.now()));
    const stamp = { id: this.persistence.resultIdOf(order.boutKey), epoch: this.persistence.epoch };
    const report = (event: LobbyEvent): void => void this.dispatch(event);
    this.persistence.waitFor(saveResult(played, setup, { ...order, ...stamp }, this.#needs, report));
  }

  async #suspend(order: SaveOrder | undefined): Promise<void> {
    const isStored = await this.persistence.suspend();
    if (!isStored && order) this.#guard(() => this.#save(order));
    this.#transport.close(isStored ? SUSPENDED_CODE : CLOSE_CODES.shutdown);
  }

  #publish(): void {
    const { listing } = this;
    const text = JSON.stringify(listing);
    this.#match.follow(this.#clock.nowMs);
    if (text !== this.#listed) this.#transport.list(listing);
    this.#listed = text;
  }
}
