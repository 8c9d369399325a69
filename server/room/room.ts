import { randomBytes, randomInt } from "node:crypto";
import type { Ticket } from "../../shared/protocol/api.ts";
import { MalformedError } from "../../shared/protocol/bytes.ts";
import { SNAPSHOT } from "../../shared/protocol/messages.ts";
import { ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import { writeSeat } from "../../shared/protocol/state-writer.ts";
import { MatchState } from "../../shared/protocol/state.ts";
import type { Services } from "../app/services.ts";
import type { Admission, Application, LobbyEffect, LobbyEvent, NetworkEffect, SaveOrder } from "../lobby/events.ts";
import { memberIn, memberOn, openLobby } from "../lobby/lobby.ts";
import type { ConnectionId, Lobby, MatchPlan, Person } from "../lobby/lobby.ts";
import { canMoveWaiter } from "../lobby/queue.ts";
import { update } from "../lobby/update.ts";
import { listingOf, seatView, type Listing } from "../lobby/views.ts";
import { MatchLoop } from "./match-loop.ts";
import type { RoomMessage } from "./messages.ts";
import { saveResult } from "./save-result.ts";

const DEADLINE_CHECK_MS = 500;

/** What a room needs of the network. Sending to a connection that has gone does nothing. */
export interface RoomHost {
  perform(effect: NetworkEffect): void;
  sendBytes(connection: ConnectionId, type: number, bytes: Uint8Array): void;
  /** Sends everyone the changes to the room's state. What `sendFeeds` sends to a fighter shares that packet. */
  sendPatch(sendFeeds?: () => void): void;
  list(listing: Listing): void;
}

/** Runs one lobby: it gives it events, the time and random numbers, and carries out its effects. It has no rules. */
export class Room {
  /** What clients are sent. It is written from the lobby and the match. */
  readonly state = new MatchState();
  readonly #services: Services;
  readonly #host: RoomHost;
  readonly #onDisposed: () => void;
  readonly #openedAtMs = performance.now();
  readonly #timer: NodeJS.Timeout;
  #lobby: Lobby;
  #loop: MatchLoop;
  #recorder: ReplayRecorder | undefined;
  #listed = "";

  constructor(plan: MatchPlan, services: Services, host: RoomHost, onDisposed: () => void) {
    this.#services = services;
    this.#host = host;
    this.#onDisposed = onDisposed;
    // 120 random bits: a private match's id is its only lock.
    this.#lobby = openLobby(randomBytes(15).toString("hex"), Date.now(), plan, services.config);
    this.#loop = this.#createLoop();
    this.#timer = setInterval(() => this.dispatch({ kind: "timePassed" }), DEADLINE_CHECK_MS);
    this.dispatch({ kind: "timePassed" });
  }

  get lobby(): Readonly<Lobby> {
    return this.#lobby;
  }

  get listing(): Listing {
    return listingOf(this.#lobby, this.#nowMs);
  }

  /** The only way in which the lobby changes. Returns its answer to an `applied` or a `connected`. */
  dispatch(event: LobbyEvent): Admission | undefined {
    let answer: Admission | undefined;
    this.#guard(() => {
      const { lobby, effects } = update(this.#lobby, event, this.#nowMs);
      this.#lobby = lobby;
      for (const effect of effects) {
        if (effect.kind === "answer") answer = effect.admission;
        else this.#guard(() => this.#perform(effect));
      }
      if (!this.#lobby.isClosed) this.#publish();
    });
    return answer;
  }

  admit(application: Application): Admission {
    const answer = this.dispatch({ kind: "applied", application, newToken: randomBytes(18).toString("base64url") });
    return answer ?? { refusal: { code: "internal", error: "The server has hit a fault." } };
  }

  receive(connection: ConnectionId, message: RoomMessage, body: unknown): void {
    const seat = memberOn(this.#lobby, connection)?.seat;
    try {
      if ("toLobby" in message) this.dispatch(message.toLobby(connection, body));
      else if (seat === undefined) throw new MalformedError("only a fighter may send one");
      else message.toLoop(this.#loop, seat, body);
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      const reason = `Your ${message.name} was refused: ${error.message}.`;
      this.#host.perform({ kind: "refuseMessage", connection, reason });
    }
  }

  /** Sends this room's lone waiter to the seat that `findSeat` gets in another. */
  async moveWaiter(findSeat: (person: Person) => Promise<Ticket | undefined>): Promise<void> {
    if (!canMoveWaiter(this.#lobby, this.#nowMs)) return;
    const { name, guest } = this.#lobby.members[0]!;
    this.dispatch({ kind: "moveBegan" });
    this.dispatch({ kind: "moveEnded", ticket: await findSeat({ name, guest }) });
  }

  /** An exception ends this room, and no other. */
  fail(error: unknown): void {
    const { log, metrics } = this.#services;
    const { setup } = this.#loop.authority.match;
    log.error({ matchId: this.#lobby.id, setup, err: error }, "an exception ended a match");
    metrics.failures.inc();
    this.dispatch({ kind: "failed" });
  }

  dispose(): void {
    clearInterval(this.#timer);
    this.#onDisposed();
    this.#loop.free();
  }

  get #nowMs(): number {
    return performance.now() - this.#openedAtMs;
  }

  #guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.fail(error);
    }
  }

  #perform(effect: Exclude<LobbyEffect, { kind: "answer" }>): void {
    switch (effect.kind) {
      case "resetFeed":
        return this.#loop.authority.unsubscribe(effect.seat);
      case "forfeit":
        return this.#loop.authority.forfeit(effect.seat);
      case "startMatch":
        return this.#startMatch();
      case "save":
        return this.#save(effect.order);
      default:
        return this.#host.perform(effect);
    }
  }

  #startMatch(): void {
    if (this.#loop.hasStarted) {
      const finished = this.#loop;
      this.#loop = this.#createLoop();
      finished.free();
    }
    const { setup, stage, view } = this.#loop.authority.match;
    this.#recorder = new ReplayRecorder(setup, stage, view);
    this.#loop.start();
  }

  #save(order: SaveOrder): void {
    void saveResult(this.#loop.authority.match, this.#recorder!, order, this.#services, this.dispatch.bind(this));
    this.#recorder = undefined;
  }

  #createLoop(): MatchLoop {
    const { metrics, ticker } = this.#services;
    const { plan, settings } = this.#lobby;
    const setup = { mode: plan.mode, seats: plan.seats, seed: randomInt(2 ** 32), tuning: settings.tuning ?? {} };
    return new MatchLoop(setup, this.state, ticker, {
      sendPatch: (sendFeeds) => this.#host.sendPatch(sendFeeds),
      sendToSeat: (seat, type, bytes) => {
        const connection = memberIn(this.#lobby, seat)?.connection;
        if (connection !== undefined) this.#host.sendBytes(connection, type, bytes);
        if (type === SNAPSHOT) metrics.resyncs.inc();
      },
      onStep: ({ view, events }, intents) => this.#recorder?.record(view, events, intents),
      onPhase: (phase) => this.dispatch({ kind: "phaseChanged", phase }),
      onError: (error) => this.fail(error),
    });
  }

  #publish(): void {
    const { state, listing } = this;
    state.giraffes.forEach((giraffe, seat) => writeSeat(giraffe, seatView(this.#lobby, seat, this.#nowMs)));
    state.spectators = listing.match.spectators;
    const text = JSON.stringify(listing);
    if (text !== this.#listed) this.#host.list(listing);
    this.#listed = text;
  }
}
