import { ReplayError } from "../../../shared/protocol/replay/file.ts";
import { PageError } from "../../page-error.ts";
import { ApiError } from "../../session/api.ts";
import type { CutShort, EndCause } from "../../session/online/online-session.ts";

/** An error as the player sees it. */
export interface Failure {
  readonly cause: keyof typeof FAILURES;
  readonly title: string;
  readonly detail: string;
  /** What may help: trying again, loading the page again, watching instead of fighting, or queueing again. */
  readonly remedy: "retry" | "reload" | "watch" | "requeue" | "none";
  /** What was saved of the match. */
  readonly replayId?: string | undefined;
}

type Row = readonly [title: string, remedy: Failure["remedy"], detail?: string];

/** Where a row has no detail, the error's own message is shown. */
const FAILURES = {
  unreachable: ["Server unreachable", "retry", "The server does not answer. Check your connection."],
  noSocket: [
    "The match cannot be reached",
    "retry",
    "The server answers, but its WebSocket is blocked: by a content blocker, a proxy or this network.",
  ],
  matchFull: ["This match is full", "watch"],
  matchGone: ["This match is gone", "none", "It has ended, everyone has left, or the link is mistyped."],
  matchOver: ["This match is over", "none", "It has ended, or everyone has left."],
  cutShort: ["The match was cut short", "none"],
  serverLost: [
    "The server has not come back",
    "reload",
    "This page has tried for ten minutes. Check your connection, or try again later.",
  ],
  seatLost: ["Your seat is forfeited", "watch"],
  notFound: ["Not found", "none"],
  serverFull: ["The server is full", "retry"],
  draining: ["The server is shutting down", "retry"],
  rateLimited: ["Not so fast", "retry"],
  passwordNeeded: ["This server is closed", "retry", "It needs a password. Ask its host for it."],
  refused: ["The server refused", "retry"],
  shutdown: ["The server has shut down", "none", "The match could not go on. The server may be back shortly."],
  replaced: ["Playing somewhere else", "none", "Another tab or device has taken over your seat."],
  failed: ["The match broke down", "none", "An error on the server ended this match."],
  misbehaved: ["Disconnected", "reload", "The server refused what this page was sending."],
  removed: ["You were removed", "watch", "The party's leader has removed you from it."],
  expelled: ["You were removed", "none", "This server's host has removed you from the match."],
  banned: ["You are banned", "none"],
  unconfirmed: ["You missed a match", "requeue", "A rival was found, but you did not confirm in time."],
  partyLocked: ["This party is locked", "watch", "Its leader is letting nobody new in. You can still watch."],
  outdated: ["The game has been updated", "reload", "Reload the page to get the new version."],
  download: ["The game did not load", "reload", "A part of it could not be downloaded. Check your connection."],
  blockedPart: [
    "The game did not load",
    "reload",
    "The server answers, but a part of the game did not arrive. If a reload does not help, allow this site in your content blocker.",
  ],
  oldBrowser: [
    "This browser is too old",
    "none",
    "Necking needs Chrome 110, Firefox 115, Safari 16.4 or later. Update this browser, or try another.",
  ],
  noWebAssembly: [
    "WebAssembly is turned off",
    "none",
    "A match on this device needs WebAssembly, and an online one does not. Exempt this site from Lockdown Mode, enhanced security or the like.",
  ],
  badReplay: ["This replay cannot be played", "none"],
  noWebGl: [
    "This browser cannot draw the game",
    "reload",
    "Necking needs WebGL 2. Turn on hardware acceleration in the browser's settings, and exempt this site from Lockdown Mode or a privacy add-on. Or try another browser.",
  ],
  crashed: ["Something broke", "reload"],
} as const satisfies Record<string, Row>;

type Code = Failure["cause"] | ApiError["code"] | EndCause;

const SAME_AS: Readonly<Partial<Record<Code, Failure["cause"]>>> = {
  wrongPassword: "passwordNeeded",
  tooManyConnections: "rateLimited",
  closed: "matchOver",
  left: "matchOver",
};

/** A refusal that has no row of its own is `refused`. */
export function failureFor(code: Code, message = ""): Failure {
  const cause = Object.hasOwn(FAILURES, code) ? (code as Failure["cause"]) : (SAME_AS[code] ?? "refused");
  const [title, remedy, detail = message]: Row = FAILURES[cause];
  return { cause, title, detail, remedy };
}

export function failureOf(error: unknown): Failure {
  if (error instanceof ApiError || error instanceof PageError) return failureFor(error.code, error.message);
  if (error instanceof ReplayError) return failureFor("badReplay", error.message);
  return failureFor("crashed", error instanceof Error ? error.message : String(error));
}

export function failureOfEnd(cause: EndCause, cutShort?: CutShort): Failure {
  if (cutShort && (cause === "closed" || cause === "failed" || cause === "matchGone")) {
    return { ...failureFor("cutShort", cutShortWords(cutShort)), replayId: cutShort.replayId };
  }
  // The page has been in this room, so its link was not mistyped.
  if (cause === "matchGone") return failureFor("matchOver");
  if (cause === "unreachable") return failureFor("serverLost");
  if (cause === "seatLost") return failureFor(cause, "You were away for too long, so the match went on without you.");
  if (cause === "banned") return failureFor(cause, "This server's host has banned you for a time.");
  return failureFor(cause, "It would not let this page back in.");
}

export function cutShortWords({ cause, replayId }: CutShort): string {
  const why = cause === "outage" ? "A fighter did not come back after the server's restart" : "The server hit an error";
  return `${why}, so the match stopped with no winner. It is unrated${replayId ? ", and saved as far as it got" : ""}.`;
}
