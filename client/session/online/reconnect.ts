import pTimeout from "p-timeout";
import { isFinalRefusal, REJOIN_SECONDS, rejoinPauseMs, type FinalRefusal } from "../../../shared/protocol/rejoin.ts";

const ATTEMPT_MS = 8000;
/** A device that slept past the deadline still tries this many times, as its network takes a moment to wake. */
const MIN_ATTEMPTS = 6;

/**
 * What is known of why there is no connection. `restarting`: the server or its proxy said so. `offline`: the browser
 * said so. `unanswered`: requests fail, which a stopped server and a broken network do alike. `dropped`: only the
 * socket has failed.
 */
export type OutageCause = "dropped" | "offline" | "unanswered" | "restarting";

export interface Outage {
  readonly cause: OutageCause;
  /** Whole seconds since it began. */
  readonly seconds: number;
}

interface Reconnection {
  readonly cause: OutageCause;
  /** Resolves once connected. A refusal is an error with an ApiError's `code` and `status`. */
  attempt(): Promise<void>;
  /** Called at once, every second, and when the cause changes. */
  onWaiting(outage: Outage): void;
  readonly signal: AbortSignal;
}

/** Retries until connected, and returns undefined; or gives up, and returns why. */
export async function reconnect(
  reconnection: Reconnection,
): Promise<FinalRefusal | "left" | "unreachable" | undefined> {
  const { signal } = reconnection;
  let { cause } = reconnection;
  // The wall clock, because the server's deadlines run on while a device sleeps.
  const startMs = Date.now();
  let reportedAtMs = startMs;
  let attemptsOwed = MIN_ATTEMPTS;
  const seconds = (): number => Math.max(0, Math.round((Date.now() - startMs) / 1000));
  function report(): void {
    if (Date.now() - reportedAtMs > (REJOIN_SECONDS * 1000) / 4) attemptsOwed = MIN_ATTEMPTS;
    reportedAtMs = Date.now();
    if (!signal.aborted) reconnection.onWaiting({ cause, seconds: seconds() });
  }
  const clock = setInterval(report, 1000);
  report();
  try {
    // A server that has just closed the door would only turn everyone away at once.
    if (cause !== "dropped") await pause(rejoinPauseMs(1, undefined, Math.random()), signal);
    for (let attempt = 0; !signal.aborted; attempt++) {
      try {
        await reconnection.attempt();
        return undefined;
      } catch (error) {
        const { code } = (error ?? {}) as Failure;
        if (isFinalRefusal(code)) return code;
        const found = outageCauseOf(error);
        // Having said that it restarts, a server goes quiet.
        if (cause !== "restarting" || found !== "unanswered") cause = found ?? "dropped";
        report();
        if (--attemptsOwed <= 0 && seconds() >= REJOIN_SECONDS) return "unreachable";
        await pause(rejoinPauseMs(attempt, code, Math.random()), signal);
      }
    }
    return "left";
  } finally {
    clearInterval(clock);
  }
}

interface Failure {
  readonly code?: unknown;
  readonly status?: number | undefined;
}

/** Undefined for an error that tells of no outage: a refusal, or a socket's failure. */
export function outageCauseOf(error: unknown): OutageCause | undefined {
  const { code, status = 0 } = (error ?? {}) as Failure;
  if (code === "draining" || code === "unavailable") return "restarting";
  if (code !== "unreachable") return undefined;
  if (status >= 502) return "restarting";
  return globalThis.navigator?.onLine === false ? "offline" : "unanswered";
}

/** Ends early when the network or the player comes back: a hidden tab's timers may be a minute late. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const over = new AbortController();
    const timer = setTimeout(end, signal.aborted ? 0 : ms);
    function end(): void {
      clearTimeout(timer);
      over.abort();
      resolve();
    }
    signal.addEventListener("abort", end, { signal: over.signal });
    for (const type of ["online", "visibilitychange"])
      globalThis.addEventListener?.(type, end, { signal: over.signal });
  });
}

/** Rejects after ATTEMPT_MS, because a request on a dead link would hang for minutes. */
export function withinAttemptTime<Result>(work: Promise<Result>, late: Error): Promise<Result> {
  return pTimeout(work, { milliseconds: ATTEMPT_MS, message: late });
}
