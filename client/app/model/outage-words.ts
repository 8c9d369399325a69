import type { Reconnecting } from "../../session/online/online-session.ts";

/** It must be true whichever side has failed, where the page cannot know. */
export function outageWords(
  { cause, isStored, refusal }: Pick<Reconnecting, "cause" | "isStored" | "refusal">,
  what = "The match",
): string {
  if (refusal) return `${refusal} This page keeps trying.`;
  return {
    dropped: "Connection lost. Reconnecting…",
    offline: "This device is offline. The page reconnects by itself once your network is back.",
    unanswered: "The server does not answer. It may be restarting, and this page keeps trying.",
    restarting: isStored
      ? `The server is restarting. ${what} is safe, and goes on when it is back.`
      : "The server is restarting, or has a fault. This page keeps trying.",
  }[cause];
}
