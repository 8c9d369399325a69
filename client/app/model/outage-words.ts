import type { OutageCause } from "../../session/online/reconnect.ts";

/** It must be true whichever side has failed, where the page cannot know. */
export function outageWords(cause: OutageCause, what: "match" | "party" = "match"): string {
  return {
    dropped: "Connection lost. Reconnecting…",
    offline: "This device is offline. The page reconnects by itself once your network is back.",
    unanswered: `The server seems to be restarting. The ${what} is safe, and goes on when it is back.`,
    restarting: `The server is restarting. The ${what} is safe, and goes on when it is back.`,
  }[cause];
}
