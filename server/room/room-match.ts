import { randomInt } from "node:crypto";
import { SNAPSHOT } from "../../shared/protocol/messages.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import type { Log } from "../base/log.ts";
import type { Metrics } from "../base/metrics.ts";
import type { LobbyEvent } from "../lobby/events.ts";
import { isPlaying, type Lobby } from "../lobby/lobby.ts";
import { isAbsent, pauseOf } from "../lobby/pauses.ts";
import type { CreateRunner, MatchRemains, RunnerUpdate } from "../match/messages.ts";
import { RunnerLink, type RunnerNews } from "../match/runner-link.ts";
import { outcomeOf } from "../match/runner.ts";
import type { RoomTransport } from "./room-transport.ts";
import { StatePublisher } from "./state-publisher.ts";

export interface MatchNeeds {
  readonly log: Log;
  readonly metrics: Metrics;
  readonly createRunner: CreateRunner;
}

interface MatchRoom {
  readonly lobby: Lobby;
  dispatch(event: LobbyEvent): unknown;
  fail(error: unknown, event?: LobbyEvent): void;
}

/** The match that a room's lobby has lined up. It has no runner, and so no physics, until it starts. */
export class RoomMatch {
  readonly publisher: StatePublisher;
  setup: MatchSetup | undefined;
  runner: RunnerLink | undefined;
  readonly #room: MatchRoom;
  readonly #needs: MatchNeeds;
  readonly #transport: Pick<RoomTransport, "sendBytes">;
  #lineUpKey = "";

  constructor(room: MatchRoom, needs: MatchNeeds, transport: Pick<RoomTransport, "sendPatch" | "sendBytes">) {
    this.#room = room;
    this.#needs = needs;
    this.#transport = transport;
    this.publisher = new StatePublisher((sendFeeds) => {
      try {
        transport.sendPatch(sendFeeds);
      } catch (error) {
        room.fail(error);
      }
    });
  }

  /** Call whenever the lobby has changed. */
  follow(nowMs: number): void {
    const { lobby } = this.#room;
    this.#lineUp();
    const connectedSeats = lobby.members.flatMap((it) => (it.connection && !isAbsent(it) ? (it.seat ?? []) : []));
    this.runner?.send({ kind: "attendance", connectedSeats, wantsPause: pauseOf(lobby, nowMs) !== undefined });
    if (lobby.isCutShort) this.runner?.send({ kind: "halt" });
    this.publisher.showLobby(lobby, nowMs);
  }

  start(nowMs: number, remains?: MatchRemains): void {
    const { bout, members } = this.#room.lobby;
    const order = { setup: this.#lineUp(remains?.match?.seed), bout, remains };
    const runner = (this.runner = new RunnerLink(this.#needs.createRunner, order, (news) => this.#hear(news)));
    // The last process may have died between a fighter's leaving and the tick that carried it out.
    for (const { participation, seat } of members)
      if (participation?.quit) runner.send({ kind: "forfeit", seat: seat! });
    this.follow(nowMs);
    runner.send({ kind: "start" });
  }

  close(): void {
    this.publisher.close();
    this.runner?.close();
  }

  #lineUp(seed?: number): MatchSetup {
    const { phase, lineUp, bout: latest } = this.#room.lobby;
    // A waiting room shows the number of the match to come.
    const bout = phase === "waiting" ? latest + 1 : latest;
    const key = JSON.stringify([bout, lineUp]);
    if (this.setup && key === this.#lineUpKey) return this.setup;
    const { mode, seats, tuning = {} } = lineUp;
    this.runner?.close();
    this.runner = undefined;
    this.#lineUpKey = key;
    this.setup = { mode, seats, seed: seed ?? randomInt(2 ** 32), tuning };
    this.publisher.showLineUp(this.setup, bout);
    return this.setup;
  }

  #hear(news: RunnerNews): void {
    if (news.kind === "update") return this.#show(news);
    if (news.kind === "failed") return this.#room.fail(news.error, { kind: "matchBroke", cause: "fault" });
    const { log, metrics } = this.#needs;
    const { fit, outcome } = news;
    metrics.resumes.inc({ fit });
    if (fit !== "exact")
      log.warn({ matchId: this.#room.lobby.id, cause: fit }, "a resumed match starts its round again");
    if (outcome) this.#room.dispatch({ kind: "finished", outcome, isStored: true });
  }

  /** Clients get a change of phase before the lobby does, since the room may close in answer to it. */
  #show(update: RunnerUpdate): void {
    const { metrics } = this.#needs;
    const { view, messages, intentTicks } = update;
    metrics.intentTicks.onTime += intentTicks.onTime;
    metrics.intentTicks.missed += intentTicks.missed;
    this.publisher.showMatch(update, () => {
      for (const { connection, type, bytes } of messages) {
        this.#transport.sendBytes(connection, type, bytes);
        if (type === SNAPSHOT) metrics.resyncs.inc();
      }
    });
    const { lobby } = this.#room;
    const { phase } = view;
    if (!isPlaying(lobby) || phase === lobby.phase || phase === "waiting") return;
    this.#room.dispatch(
      phase === "finished" ? { kind: "finished", outcome: outcomeOf(view) } : { kind: "phaseChanged", phase },
    );
  }
}
