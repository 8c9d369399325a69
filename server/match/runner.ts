import { Authority, type SendToSeat } from "../../shared/netcode/authority.ts";
import { MAX_LEAD_TICKS } from "../../shared/netcode/input-buffer.ts";
import type { Intent } from "../../shared/protocol/intent.ts";
import { decodeBatch, parseIntent, TICKS_PER_PATCH, type Batch } from "../../shared/protocol/messages.ts";
import { decodeIntentPacket } from "../../shared/protocol/packets.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { writeEvent, writeSetup, writeView } from "../../shared/protocol/state-writer.ts";
import type { MatchState } from "../../shared/protocol/state.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import type { Phase } from "../../shared/protocol/view.ts";
import { interrupt } from "../../shared/sim/interruptions.ts";
import { createMatch, freeMatch, isAtRest, type Match } from "../../shared/sim/match.ts";
import type { Ticker } from "./ticker.ts";

/** A pause begins no sooner, since the rival's page may have shown a swing that has yet to reach the server. */
const LEAST_PAUSE_DELAY_TICKS = MAX_LEAD_TICKS;
/** It then waits for swings in flight to land, but the rival cannot put it off by swinging on. */
const MOST_PAUSE_DELAY_TICKS = ticksIn(2);
/** A match at rest has only its tick to tell, and one that waits has only its clocks. */
const TICKS_PER_RESTING_PATCH = 12;

export interface LoopOutput {
  /** Sends everyone the changes to the state, and then calls `sendFeeds`, whose bytes belong in the same packet. */
  sendPatch(sendFeeds?: () => void): void;
  readonly sendToSeat: SendToSeat;
  /** After each step, also once the match is finished. The array is reused; the intents in it never change. */
  onStep(match: Match, intents: readonly Readonly<Intent>[]): void;
  /** The match has just been interrupted by a pause. */
  onPause?(): void;
  /** On each tick of fighting, for each person who is connected. */
  onIntentTick?(seat: number, isOnTime: boolean): void;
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
  /** While this is set, the match stops at the first fair moment, and waits behind a countdown. */
  wantsPause = false;
  readonly #state: MatchState;
  readonly #ticker: Ticker;
  readonly #output: LoopOutput;
  readonly #stopTicking: () => void;
  #pauseDelayTicks = 0;
  #isHalted = false;
  #idleTicksLeft = 0;

  /** `resumed` is a match of this setup that is under way. */
  constructor(setup: MatchSetup, state: MatchState, ticker: Ticker, output: LoopOutput, resumed?: Match) {
    this.authority = new Authority(resumed ?? createMatch(setup), output.sendToSeat);
    this.#state = state;
    this.#ticker = ticker;
    this.#output = output;
    writeSetup(state, setup, this.authority.match.stage);
    writeView(state, this.authority.match.view, "waiting");
    state.paused = false;
    state.roundTicksLeft = this.authority.match.state.roundTicksLeft;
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
    this.hurry();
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
    if (this.#isCurrent(batch)) this.authority.offerBatch(seat, batch, this.#ticker.untilNextMs);
  }

  /** The same for a datagram. */
  receivePacket(seat: number, bytes: Uint8Array): void {
    const packet = decodeIntentPacket(bytes);
    if (this.#isCurrent(packet.batch)) this.authority.offerPacket(seat, packet, this.#ticker.untilNextMs);
  }

  requestSnapshot(seat: number): void {
    if (this.hasStarted) this.authority.requestSnapshot(seat);
  }

  /** The room's state has news, which should not wait for an idle loop's next patch. */
  hurry(): void {
    this.#idleTicksLeft = 0;
  }

  /** The match stops for good. Changes to the room's state still go out. */
  halt(): void {
    this.#isHalted = true;
  }

  free(): void {
    this.#stopTicking();
    freeMatch(this.authority.match);
  }

  #isCurrent({ bout }: Batch): boolean {
    return this.hasStarted && bout === (this.#state.bout & 0xff);
  }

  #noteTiming(): void {
    this.#state.giraffes.forEach(({ kind, presence }, seat) => {
      if (kind === "human" && presence === "present") this.#output.onIntentTick?.(seat, this.authority.wasOnTime(seat));
    });
  }

  #tick(): void {
    if (this.#idleTicksLeft-- > 0) return;
    if (!this.hasStarted || this.#isHalted) {
      this.#idleTicksLeft = TICKS_PER_RESTING_PATCH;
      return this.#output.sendPatch();
    }
    const { authority } = this;
    const { match } = authority;
    if (this.#beginsPause()) return this.#send();
    if (this.#state.paused && !authority.isForfeitDue) return this.#output.sendPatch();
    authority.driver.step();
    for (const event of match.events) writeEvent(this.#state, event);
    this.#output.onStep(match, authority.driver.applied);
    if (match.view.phase === "fighting") this.#noteTiming();
    const ticksPerPatch = isAtRest(match) ? TICKS_PER_RESTING_PATCH : TICKS_PER_PATCH;
    // A change of phase goes out at once, since the room may close in answer to it.
    if (match.view.phase !== this.#state.phase || authority.tick % ticksPerPatch === 0) this.#send();
  }

  #beginsPause(): boolean {
    const { match } = this.authority;
    const { phase, giraffes } = match.view;
    const delay = (this.#pauseDelayTicks = this.wantsPause ? this.#pauseDelayTicks + 1 : 0);
    this.#state.paused &&= this.wantsPause && phase === "countdown";
    if (!this.wantsPause || this.#state.paused) return false;
    const isCalm = delay > LEAST_PAUSE_DELAY_TICKS && giraffes.every(({ swinging }) => !swinging);
    if (phase !== "countdown" && !(phase === "fighting" && (isCalm || delay > MOST_PAUSE_DELAY_TICKS))) return false;
    interrupt(match, "pause");
    // No intent tells of this change, so a fighter whose WebSocket has stalled must not be fed past it.
    giraffes.forEach((_, seat) => this.authority.unsubscribe(seat));
    this.#output.onPause?.();
    return (this.#state.paused = true);
  }

  #send(): void {
    const { authority } = this;
    const { view, state } = authority.match;
    const isNewPhase = view.phase !== this.#state.phase;
    this.#state.paused &&= view.phase === "countdown";
    this.#state.roundTicksLeft = state.roundTicksLeft;
    writeView(this.#state, view, view.phase);
    this.#output.sendPatch(() => authority.publish());
    if (isNewPhase) this.#output.onPhase(view.phase);
  }
}
