import { ReplayError } from "../../../shared/protocol/replay/file.ts";
import { PageError } from "../../page-error.ts";
import { ApiError } from "../../session/api.ts";
import type { CutShort, EndCause, Ended, OnlineStatus } from "../../session/online/online-session.ts";

/** An error as the player sees it. */
export interface Failure {
  readonly cause: keyof typeof FAILURES;
  readonly title: string;
  readonly detail: string;
  /** What may help: trying again, loading the page again, watching, queueing again or taking the seat back. */
  readonly remedy: "retry" | "reload" | "watch" | "requeue" | "rejoin" | "none";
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
  outOfQueue: ["You are out of the queue", "requeue"],
  seatLost: ["Your place is gone", "watch"],
  notFound: ["Not found", "none"],
  serverFull: ["The server is full", "retry"],
  draining: ["The server is shutting down", "retry"],
  rateLimited: ["Not so fast", "retry"],
  passwordNeeded: ["This server is closed", "retry", "It needs a password. Ask its host for it."],
  refused: ["The server refused", "retry"],
  shutdown: ["The server has shut down", "none", "It could not keep this room. It may be back shortly."],
  replaced: ["Playing somewhere else", "rejoin", "Another tab or device has taken over your seat."],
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

const ALTERNATIVES: Readonly<Partial<Record<Failure["cause"], "bot" | "quickMatch">>> = {
  unreachable: "bot",
  noSocket: "bot",
  serverLost: "bot",
  serverFull: "bot",
  draining: "bot",
  rateLimited: "bot",
  passwordNeeded: "bot",
  shutdown: "bot",
  expelled: "bot",
  banned: "bot",
  notFound: "bot",
  badReplay: "bot",
  matchFull: "quickMatch",
  matchGone: "quickMatch",
  matchOver: "quickMatch",
  cutShort: "quickMatch",
  seatLost: "quickMatch",
  failed: "quickMatch",
  noWebAssembly: "quickMatch",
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

/** Why the page's stay in a room has ended. */
export function failureOfEnd({ cause, refusal }: Ended, last: OnlineStatus): Failure {
  const { cutShort, phase, notices, room, ticket } = last;
  if (cutShort && (cause === "closed" || cause === "failed" || cause === "matchGone")) {
    return { ...failureFor("cutShort", cutShortWords(cutShort)), replayId: cutShort.replayId };
  }
  const isQuick = ticket.seatToken && notices.some((notice) => notice.kind === "welcome" && notice.quick);
  const isQueueing = isQuick && phase === "waiting";
  if (isQueueing && (cause === "matchGone" || cause === "seatLost"))
    return failureFor("outOfQueue", "Your place was not kept while the connection was down.");
  if (cause === "closed" || cause === "matchGone") {
    const idle = phase === "waiting" ? "Nobody came to fight in time." : "It has run for as long as a match may.";
    const closing = notices.some(({ kind }) => kind === "dismissed") ? "This server's host has closed it." : idle;
    const detail = cause === "closed" ? closing : "It closed while the connection was down.";
    if (isQueueing) return failureFor("outOfQueue", detail);
    return { ...failureFor("matchOver"), detail, ...(room.party && { title: "This party is over" }) };
  }
  // A server that answers has come back, and its refusal is the cause.
  const failure = failureFor(cause === "unreachable" ? (refusal ? "refused" : "serverLost") : cause, refusal);
  if (isQueueing && (cause === "shutdown" || cause === "failed")) return { ...failure, remedy: "requeue" };
  // A reload comes back to the same room, in the same role.
  return failure.remedy === "retry" ? { ...failure, remedy: "reload" } : failure;
}

/** What else the player can turn to: a bot needs no server, and a quick match no particular room. */
export function alternativeTo({ cause, remedy }: Failure): "bot" | "quickMatch" | undefined {
  return remedy === "requeue" ? undefined : ALTERNATIVES[cause];
}

export function cutShortWords({ cause, replayId }: CutShort): string {
  const why = cause === "outage" ? "A fighter did not come back after the server's restart" : "The server hit an error";
  return `${why}, so the match stopped with no winner. It is unrated${replayId ? ", and saved as far as it got" : ""}.`;
}
