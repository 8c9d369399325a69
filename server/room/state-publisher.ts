import { TICK_MS } from "../../shared/protocol/tick.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { writeMatch, writeRoom, writeSetup, type MatchUpdate } from "../../shared/protocol/state-writer.ts";
import { RoomState } from "../../shared/protocol/state.ts";
import { buildStage } from "../../shared/sim/stage.ts";
import { waitingView } from "../../shared/sim/starting-places.ts";
import { isPlaying, type Lobby } from "../lobby/lobby.ts";
import { roomView, seatView } from "../lobby/views.ts";

/** The one writer of the state that clients are sent. Nothing on the server reads that state back. */
export class StatePublisher {
  readonly state = new RoomState();
  readonly #sendPatch: (sendFeeds?: () => void) => void;
  #isPaused = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(sendPatch: (sendFeeds?: () => void) => void) {
    this.#sendPatch = sendPatch;
  }

  /** The match to come, with its giraffes in their starting places. */
  showLineUp(setup: MatchSetup, bout: number): void {
    const stage = buildStage(setup);
    writeSetup(this.state, setup, stage, bout);
    writeMatch(this.state, { view: waitingView(setup, stage), events: [], paused: false, roundTicksLeft: 0 });
  }

  /** The changes go out with the match's next update, or else a tick from now. */
  showLobby(lobby: Lobby, nowMs: number): void {
    const { state } = this;
    state.resumes = lobby.resumes;
    state.giraffes.forEach((giraffe, seat) => giraffe.assign(seatView(lobby, seat, nowMs)));
    writeRoom(state, roomView(lobby, nowMs));
    if (!isPlaying(lobby) || this.#isPaused) this.#timer ??= setTimeout(() => this.#flush(), TICK_MS);
  }

  /** What `sendFeeds` sends to a fighter shares the patch's packet. */
  showMatch(update: MatchUpdate, sendFeeds: () => void): void {
    this.#isPaused = update.paused;
    writeMatch(this.state, update);
    this.#flush(sendFeeds);
  }

  close(): void {
    clearTimeout(this.#timer);
  }

  #flush(sendFeeds?: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#sendPatch(sendFeeds);
  }
}
