import { Authority, type SendToSeat } from "../../shared/netcode/authority.ts";
import type { Intent } from "../../shared/protocol/intent.ts";
import { decodeBatch, parseIntent, TICKS_PER_PATCH } from "../../shared/protocol/messages.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { writeEvent, writeSetup, writeView } from "../../shared/protocol/state-writer.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import type { Phase } from "../../shared/protocol/view.ts";
import type { Match } from "../../shared/sim/match.ts";
import type { Ticker } from "./ticker.ts";

export interface LoopOutput {
  /** Sends everyone the changes to the state, and then calls `sendFeeds`, whose bytes belong in the same packet. */
  sendPatch(sendFeeds?: () => void): void;
  readonly sendToSeat: SendToSeat;
  /** After each step, also once the match is finished. The array is reused; the intents in it never change. */
  onStep(match: Match, intents: readonly Readonly<Intent>[]): void;
  /** After the patch that shows it. */
  onPhase(phase: Phase): void;
  /** The loop has stopped for good. */
  onError(error: unknown): void;
}

/**
 * The tick loop of one match: it takes intents, steps the simulation, and sends patches, feeds and snapshots. It knows
 * seats, but not who sits in them. The world stands still until `start`.
 */
export class MatchLoop {
  readonly authority: Authority;
  readonly #state: MatchState;
  readonly #ticker: Ticker;
  readonly #output: LoopOutput;
  readonly #stopTicking: () => void;

  constructor(setup: MatchSetup, state: MatchState, ticker: Ticker, output: LoopOutput) {
    this.authority = new Authority(setup, output.sendToSeat);
    this.#state = state;
    this.#ticker = ticker;
    this.#output = output;
    writeSetup(state, setup, this.authority.match.stage);
    writeView(state, this.authority.match.view, "waiting");
    this.#stopTicking = ticker.add(() => {
      try {
        this.#tick();
      } catch (error) {
        this.#stopTicking();
        output.onError(error);
      }
    });
  }

  /** Until then, input is checked but not kept, since a seat may yet go to someone else. */
  get hasStarted(): boolean {
    return this.#state.phase !== "waiting";
  }

  start(): void {
    this.#state.phase = this.authority.match.view.phase;
  }

  /** Throws a `MalformedError`. */
  receiveIntent(seat: number, message: unknown): void {
    const intent = parseIntent(message);
    if (this.hasStarted) this.authority.offerIntent(seat, intent);
  }

  /** Throws a `MalformedError`. A batch that was meant for the match before is ignored. */
  receiveBatch(seat: number, bytes: Uint8Array): void {
    const batch = decodeBatch(bytes);
    const isCurrent = this.hasStarted && batch.bout === (this.#state.bout & 0xff);
    if (isCurrent) this.authority.offerBatch(seat, batch, this.#ticker.untilNextMs);
  }

  requestSnapshot(seat: number): void {
    if (this.hasStarted) this.authority.requestSnapshot(seat);
  }

  free(): void {
    this.#stopTicking();
    this.authority.free();
  }

  #tick(): void {
    if (!this.hasStarted) return this.#output.sendPatch();
    const { authority } = this;
    const { match } = authority;
    authority.step();
    for (const event of match.events) writeEvent(this.#state, event);
    this.#output.onStep(match, authority.applied);
    const { phase } = match.view;
    const isNewPhase = phase !== this.#state.phase;
    // A change of phase goes out at once, since the room may close in answer to it.
    if (isNewPhase || authority.tick % TICKS_PER_PATCH === 0) {
      writeView(this.#state, match.view, phase);
      this.#output.sendPatch(() => authority.publish());
    }
    if (isNewPhase) this.#output.onPhase(phase);
  }
}
