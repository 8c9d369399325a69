import type { EndCause } from "./online-session.ts";

const FIRST_PAUSE_MS = 250;
const MAX_PAUSE_MS = 2000;
const ATTEMPT_MS = 8000;
/** A device that slept past the deadline still tries this many times, as its network takes a moment to wake. */
const MIN_ATTEMPTS = 6;

interface Reconnection {
  /** How long the server keeps a seat. */
  readonly graceSeconds: number;
  /** Resolves once connected. */
  attempt(): Promise<void>;
  /** Called at once, and then every second. */
  onWaiting(secondsLeft: number): void;
  readonly signal: AbortSignal;
}

/** Retries until connected, and returns undefined; or gives up, and returns the cause. */
export async function reconnect(reconnection: Reconnection): Promise<EndCause | undefined> {
  // The wall clock, because the seat's deadline runs on while a device sleeps.
  const deadlineMs = Date.now() + reconnection.graceSeconds * 1000;
  const report = (): void => reconnection.onWaiting(Math.max(0, Math.round((deadlineMs - Date.now()) / 1000)));
  const countdown = setInterval(report, 1000);
  report();
  try {
    for (let attempts = 0; attempts < MIN_ATTEMPTS || Date.now() < deadlineMs; attempts++) {
      if (reconnection.signal.aborted) return "left";
      try {
        await reconnection.attempt();
        return undefined;
      } catch (error) {
        const code = (error as { code?: unknown } | undefined)?.code;
        if (code === "matchGone" || code === "seatLost") return code;
      }
      await new Promise((resume) => setTimeout(resume, Math.min(MAX_PAUSE_MS, FIRST_PAUSE_MS * 2 ** attempts)));
    }
    return "unreachable";
  } finally {
    clearInterval(countdown);
  }
}

/** Rejects after ATTEMPT_MS, because a request on a dead link would hang for minutes. */
export function withinAttemptTime<Result>(work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, ATTEMPT_MS, new Error(`The server did not answer in ${ATTEMPT_MS / 1000} s.`));
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
