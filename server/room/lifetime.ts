import type { CloseCause } from "../../shared/protocol/lobby.ts";
import { MAX_RECORDED_TICKS } from "../../shared/protocol/replay/file.ts";
import { TICKS_PER_SECOND } from "../../shared/protocol/tick.ts";
import type { Phase } from "../../shared/protocol/view.ts";
import type { Config } from "../config/config.ts";

/** Only a tutorial or a far-out tuning could outlast its recording. */
const MAX_MATCH_SECONDS = MAX_RECORDED_TICKS / TICKS_PER_SECOND;
/** While draining: long enough to see who won. */
const FAREWELL_SECONDS = 2;
/** An invitation whose host lost the connection lasts this many times as long as another unattended room. */
const INVITATION_PATIENCE = 20;

type Timeouts = Pick<Config, "unattendedSeconds" | "waitingSeconds" | "rematchSeconds">;
type Stage = "waiting" | "playing" | "finished";

export interface RoomCondition {
  readonly phase: Phase;
  /** Somebody watches, or holds a seat. */
  readonly isAttended: boolean;
  readonly isSaving: boolean;
}

/** When one room closes, and why. */
export class Lifetime {
  readonly #timeouts: Timeouts;
  readonly #isQuick: boolean;
  #stage: Stage = "waiting";
  #stageSinceMs: number;
  #attendedAtMs: number;
  #wasAttended = false;
  #isInviting = false;
  #shutdownAtMs = Infinity;

  constructor(timeouts: Timeouts, isQuick: boolean, nowMs: number) {
    this.#timeouts = timeouts;
    this.#isQuick = isQuick;
    this.#stageSinceMs = this.#attendedAtMs = nowMs;
  }

  get isDraining(): boolean {
    return this.#shutdownAtMs < Infinity;
  }

  /** A phone drops its socket as soon as its owner goes to another app to send the link. */
  keepInvitation(): void {
    this.#isInviting = true;
  }

  /** A later call can only bring the end closer. */
  drain(nowMs: number, seconds: number): void {
    this.#shutdownAtMs = Math.min(this.#shutdownAtMs, nowMs + seconds * 1000);
  }

  secondsToShutdown(nowMs: number): number | undefined {
    return this.isDraining ? Math.max(0, Math.round((this.#shutdownAtMs - nowMs) / 1000)) : undefined;
  }

  /** Call it often: it learns how long things have lasted from what it is shown. */
  causeToClose({ phase, isAttended, isSaving }: RoomCondition, nowMs: number): CloseCause | undefined {
    const stage = phase === "waiting" || phase === "finished" ? phase : "playing";
    if (stage !== this.#stage) this.#stageSinceMs = nowMs;
    this.#stage = stage;
    if (isAttended) this.#attendedAtMs = nowMs;
    this.#wasAttended ||= isAttended;

    const stageSeconds = (nowMs - this.#stageSinceMs) / 1000;
    const { unattendedSeconds, waitingSeconds, rematchSeconds } = this.#timeouts;
    // Nobody would come back to a finished match, or to a queue that its only waiter has left.
    const isSpent = this.#wasAttended && (stage === "finished" || (stage === "waiting" && this.#isQuick));
    const patience = unattendedSeconds * (stage === "waiting" && this.#isInviting ? INVITATION_PATIENCE : 1);
    const isAbandoned = !isAttended && (isSpent || nowMs - this.#attendedAtMs >= patience * 1000);
    const limit = { waiting: waitingSeconds, playing: MAX_MATCH_SECONDS, finished: rematchSeconds }[stage];
    const isOver = isAbandoned || stageSeconds >= limit;
    if (!this.isDraining) return isOver ? "closed" : undefined;

    const isDone = stage === "waiting" || (stage === "finished" && !isSaving && stageSeconds >= FAREWELL_SECONDS);
    return isOver || isDone || nowMs >= this.#shutdownAtMs ? "shutdown" : undefined;
  }
}
