import { signal, type ReadonlySignal, type Signal } from "@preact/signals";
import { MatchClient } from "../../../shared/netcode/match-client.ts";
import type { NetStats } from "../../../shared/netcode/net-stats.ts";
import { RoomLink, type LinkListener } from "../../../shared/netcode/room-link.ts";
import type { Ticket } from "../../../shared/protocol/api.ts";
import type { Frame, ResumedRound } from "../../../shared/protocol/frame.ts";
import { closeCauseOf, SUSPENDED_CODE, type CloseCause, type RoomNotice } from "../../../shared/protocol/lobby.ts";
import type { FinalRefusal } from "../../../shared/protocol/rejoin.ts";
import type { RoomView } from "../../../shared/protocol/room-view.ts";
import { readRoom } from "../../../shared/protocol/state-reader.ts";
import type { RoomState } from "../../../shared/protocol/state.ts";
import type { Phase } from "../../../shared/protocol/view.ts";
import { ApiError } from "../api.ts";
import type { IntentSource, Session } from "../session.ts";
import { openRoom } from "./open-room.ts";
import { outageCauseOf, reconnect, withinAttemptTime, type OutageCause } from "./reconnect.ts";

/** What a session needs to join a room, and to rejoin it. */
interface OnlineEntry {
  readonly ticket: Ticket;
  /** The address that `api/` is relative to. */
  readonly serverUrl: string;
  /**
   * Joins `ticket.matchId` again, with `ticket.seatToken` if there is one. A refusal is an error whose `code` is the
   * RefusalCode; a FinalRefusal ends the session, and anything else is tried again.
   */
  rejoin(ticket: Ticket): Promise<Ticket>;
  /** This page's build. With a server of another, whose simulation may differ, a fighter does not predict. */
  readonly build?: string | undefined;
}

/**
 * Beside the room's own close causes and the refusals of a rejoin: `unreachable`, every attempt to get back failed;
 * `outdated`, the server speaks a newer protocol, so reload.
 */
export type EndCause = CloseCause | FinalRefusal | "unreachable" | "outdated";

/** The picture stands still meanwhile. */
export interface Reconnecting {
  readonly kind: "reconnecting";
  readonly cause: OutageCause;
  /** Until the seat is lost, if the server is running. */
  readonly secondsLeft: number;
  /** The server has said that the room is in its store. */
  readonly isStored?: boolean;
  /** The server's own sentence, while it answers and will not let this page in. */
  readonly refusal?: string | undefined;
}

export interface Ended extends Pick<Reconnecting, "refusal"> {
  readonly kind: "ended";
  readonly cause: EndCause;
}

const NO_ROOM: RoomView = { members: [], party: undefined, pause: undefined, roundTicksLeft: 0, spectators: 0 };

type ConnectionStatus = { readonly kind: "connected" } | Reconnecting | Ended;

/** A match that stopped with no winner. */
export interface CutShort {
  readonly cause: Extract<RoomNotice, { kind: "cutShort" }>["cause"];
  /** Undefined until it is saved. */
  readonly replayId?: string;
}

/** The slowly changing part of a session, as of its last change. */
export type OnlineStatus = Pick<OnlineSession, "ticket" | "status" | "room" | "phase" | "notices" | "cutShort">;

/** A stay in a room on a server. Input and network run on their own timer, whether or not anything is drawn. */
export class OnlineSession implements Session {
  /** The latest ticket: it changes with a rejoin, and its room changes when quick match pairs two rooms. */
  ticket: Ticket;
  localSeats: readonly number[] = [];
  /** A new object on each change. */
  status: ConnectionStatus = { kind: "connected" };
  /** A new object on each change. */
  room = NO_ROOM;
  /** The latest of each kind (a rematch drops `saved` and `saveDelayed`), oldest first. Replaced on change. */
  notices: readonly RoomNotice[] = [];
  /** From the `cutShort` notice until a party's next fight. A new object on each change. */
  cutShort: CutShort | undefined;
  readonly #entry: OnlineEntry;
  readonly #client: MatchClient;
  readonly #current: Signal<OnlineStatus>;
  readonly #closed = new AbortController();
  #link: RoomLink | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #bout: number | undefined;
  #cutShortBout: number | undefined;
  #announcedPhase: Phase | undefined;
  /** On the wall clock, because the server's deadlines run on while a device sleeps. */
  #heardAtMs = Date.now();
  #isOtherBuild = false;
  /** The latest interruption of a round. It outlasts the state's word of it, since the picture runs behind the state. */
  #resumed: (ResumedRound & { readonly seed: number }) | undefined;

  /** Rejects when the first connection fails. After that the session reconnects by itself. */
  static async join(entry: OnlineEntry, intents: IntentSource): Promise<OnlineSession> {
    const session = new OnlineSession(entry, intents);
    await session.#connect(entry.ticket);
    return session;
  }

  private constructor(entry: OnlineEntry, intents: IntentSource) {
    this.#entry = entry;
    this.ticket = entry.ticket;
    this.#client = new MatchClient({
      now: () => performance.now(),
      readIntent: () => intents(0),
      async loadPredictor() {
        const physics = import("../precompile-physics.ts").then(({ loadPrecompiledPhysics }) =>
          loadPrecompiledPhysics(),
        );
        const [{ loadPredictor }] = await Promise.all([import("../../../shared/netcode/predictor.ts"), physics]);
        return loadPredictor();
      },
      mayPredict: () => !this.#isOtherBuild,
    });
    this.#current = signal(statusOf(this));
  }

  get current(): ReadonlySignal<OnlineStatus> {
    return this.#current;
  }

  get stats(): Readonly<NetStats> {
    return this.#client.meter.stats;
  }

  /** The phase of the newest patch, which is current even while `advance` is not called. */
  get phase(): Phase {
    return this.#client.phase;
  }

  advance(nowMs: number): void {
    this.#client.advance(nowMs);
    const { frame } = this.#client;
    const resumed = this.#resumed;
    if (frame)
      frame.resumed = resumed?.seed === frame.setup.seed && resumed.round === frame.view.round ? resumed : undefined;
  }

  frame(): Frame | undefined {
    return this.#client.frame;
  }

  /** Sends one of the lobby's messages. False if there is no connection just now, and then it is lost. */
  send(type: string, body: unknown): boolean {
    this.#link?.room.send(type, body);
    return this.#link !== undefined;
  }

  /** Goes on in another room of the queue, even if the last one has ended. */
  moveTo(ticket: Ticket): void {
    if (this.status.kind === "ended" && !this.#closed.signal.aborted) {
      this.status = { kind: "connected" };
      this.room = NO_ROOM;
      this.notices = this.notices.filter(({ kind }) => kind === "welcome");
    }
    this.#link?.leave();
    this.#unlink();
    this.#connect(ticket).catch(() => this.#recover("dropped"));
  }

  /** Leaves for good: a fighter forfeits. Do not call it when the page unloads, or a reload would lose the seat. */
  close(): void {
    const holdsSeat = this.status.kind === "reconnecting" && this.ticket.seatToken !== undefined;
    this.#link?.leave();
    this.#end("left");
    this.#closed.abort();
    // Rejoin once more, only to leave at once, so that the rival need not wait for the seat to lapse.
    if (holdsSeat) this.#rejoin().catch(() => undefined);
  }

  async #connect(ticket: Ticket): Promise<void> {
    this.ticket = ticket;
    const room = await openRoom(this.#entry.serverUrl, ticket.reservation);
    const link = new RoomLink(room, ticket, this.#client, this.#linkListener);
    if (this.#closed.signal.aborted) return link.leave();
    this.#link = link;
    this.#noteSeat();
    this.#setStatus({ kind: "connected" });
    this.#pump();
  }

  readonly #pump = (): void => {
    const link = this.#link;
    const waitMs = link?.pump(performance.now());
    if (waitMs !== undefined && link === this.#link) this.#timer = setTimeout(this.#pump, Math.ceil(waitMs));
  };

  readonly #linkListener: LinkListener = {
    onState: (state) => this.#noteState(state),
    onNotice: (notice) => this.#noteNotice(notice),
    onHeard: () => (this.#heardAtMs = Date.now()),
    onEnd: (cause) => {
      const final = cause === "silent" ? undefined : cause === "outdated" ? cause : closeCauseOf(cause);
      this.#unlink();
      if (final) this.#end(final);
      else void this.#recover(cause === SUSPENDED_CODE ? "restarting" : "dropped");
    },
  };

  #noteState(state: RoomState): void {
    const { bout, phase } = state;
    const room = readRoom(state);
    const isSameRoom = JSON.stringify(room) === JSON.stringify(this.room);
    this.#noteSeat();
    this.#noteInterruption(state);
    if (bout === this.#bout && phase === this.#announcedPhase && isSameRoom) return;
    if (this.#bout !== undefined && bout !== this.#bout) {
      this.notices = this.notices.filter(({ kind }) => kind !== "saved" && kind !== "saveDelayed");
    }
    // It was about the wait for this phase to end.
    if (phase !== this.#announcedPhase && phase === "countdown")
      this.notices = this.notices.filter(({ kind }) => kind !== "busy");
    if (phase === "fighting" && bout !== this.#cutShortBout) this.cutShort = undefined;
    this.#bout = bout;
    this.#announcedPhase = phase;
    if (!isSameRoom) this.room = room;
    this.#announce();
  }

  #noteInterruption({ seed, round, phase, roundTicksLeft: ticksLeft }: RoomState): void {
    if (ticksLeft > 0) this.#resumed = { seed, round, ticksLeft };
    // A round's own countdown. After an upgrade, a round that was interrupted may start again.
    else if (phase === "countdown") this.#resumed = undefined;
  }

  #noteSeat(): void {
    const { seat } = this.#client;
    if (seat !== this.localSeats[0]) this.localSeats = seat === undefined ? [] : [seat];
  }

  #noteNotice(notice: RoomNotice): void {
    this.notices = [...this.notices.filter(({ kind }) => kind !== notice.kind), notice];
    if (notice.kind === "welcome") {
      this.#isOtherBuild = this.#entry.build !== undefined && notice.build !== this.#entry.build;
      // A server that is still draining says so again.
      this.notices = this.notices.filter(({ kind }) => kind !== "draining");
    }
    if (notice.kind === "cutShort") {
      this.cutShort = { cause: notice.cause };
      this.#cutShortBout = this.#bout;
    }
    if (notice.kind === "saved" && this.cutShort) this.cutShort = { replayId: notice.replayId, ...this.cutShort };
    if (notice.kind === "paired") this.moveTo(notice.ticket);
    this.#announce();
  }

  async #rejoin(): Promise<void> {
    await this.#connect(
      await withinAttemptTime(
        this.#entry.rejoin(this.ticket),
        new ApiError("unreachable", "The server does not answer."),
      ),
    );
  }

  async #recover(firstCause: OutageCause): Promise<void> {
    const lostAtMs = this.#heardAtMs + this.#keptSeconds() * 1000;
    const isStored = firstCause === "restarting";
    let refusal: string | undefined;
    const failure = await reconnect({
      cause: firstCause,
      attempt: () =>
        this.#rejoin().catch((error: unknown) => {
          refusal = error instanceof ApiError && !outageCauseOf(error) ? error.message : undefined;
          throw error;
        }),
      onWaiting: ({ cause }) => {
        const secondsLeft = Math.max(0, Math.floor((lostAtMs - Date.now()) / 1000));
        this.#setStatus({ kind: "reconnecting", cause, secondsLeft, isStored, refusal });
      },
      signal: this.#closed.signal,
    });
    if (failure) this.#end(failure, refusal);
  }

  /** For how long the server keeps this page's seat once the connection is lost. */
  #keptSeconds(): number {
    const welcome = this.notices.find((notice) => notice.kind === "welcome");
    const { members } = this.room;
    if (!welcome?.quick || this.phase !== "waiting" || members.length < 2) return welcome?.reconnectSeconds ?? 0;
    const own = members.find(({ id }) => id === this.ticket.member);
    return Math.min(welcome.pairingSeconds, own?.readySeconds || Infinity);
  }

  #end(cause: EndCause, refusal?: string): void {
    this.#unlink();
    this.#setStatus({ kind: "ended", cause, refusal });
  }

  #unlink(): void {
    clearTimeout(this.#timer);
    this.#link = undefined;
  }

  /** The first end stands, though a listener may close the session on hearing of it. */
  #setStatus(status: ConnectionStatus): void {
    if (this.status.kind === "ended") return;
    this.status = status;
    this.#announce();
  }

  #announce(): void {
    this.#current.value = statusOf(this);
  }
}

function statusOf({ ticket, status, room, phase, notices, cutShort }: OnlineSession): OnlineStatus {
  return { ticket, status, room, phase, notices, cutShort };
}
