import type { OnlineSession } from "../session/online/online-session.ts";

const CHECK_MS = 150;

/**
 * Keeps a quick match's waiting room open while the page shows something else, and says whether a rival came or the
 * room closed. If `signal` aborts first, it leaves the room.
 */
export function waitInQueue(session: OnlineSession, signal: AbortSignal): Promise<"rival" | "closed"> {
  return new Promise((resolve) => {
    const timer = setInterval(() => {
      if (session.status.kind === "ended") return settle("closed");
      if (session.phase !== "waiting") settle("rival");
    }, CHECK_MS);
    function settle(outcome: "rival" | "closed"): void {
      clearInterval(timer);
      signal.removeEventListener("abort", leave);
      resolve(outcome);
    }
    function leave(): void {
      session.close();
      settle("closed");
    }
    signal.addEventListener("abort", leave);
  });
}
