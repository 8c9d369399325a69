import { expect, test } from "vitest";
import { alternativeTo, failureOfEnd } from "../../../../../client/app/model/failure.ts";
import { outageWords } from "../../../../../client/app/model/outage-words.ts";
import type { EndCause, OnlineStatus } from "../../../../../client/session/online/online-session.ts";
import { CLOSE_CODES } from "../../../../../shared/protocol/lobby.ts";

const REFUSALS = ["matchGone", "seatLost", "partyLocked", "banned", "passwordNeeded", "wrongPassword"];
const CAUSES = [...Object.keys(CLOSE_CODES), ...REFUSALS, "unreachable", "outdated"] as EndCause[];

function ending(where: "queue" | "match" | "party", cause: EndCause, refusal?: string, ...notices: object[]) {
  const last = {
    ticket: { seatToken: "token" },
    phase: where === "match" ? "fighting" : "waiting",
    room: { party: where === "party" || undefined },
    notices: [{ kind: "welcome", quick: where !== "party" }, ...notices],
  };
  return failureOfEnd({ kind: "ended", cause, refusal }, last as unknown as OnlineStatus);
}

test.each(["queue", "match", "party"] as const)("every way out of a %s says why, and offers a next step", (where) => {
  const deadEnds = CAUSES.filter((cause) => {
    const failure = ending(where, cause, REFUSALS.includes(cause) ? "No." : undefined);
    return !failure.detail || failure.remedy === "retry" || (failure.remedy === "none" && !alternativeTo(failure));
  });
  expect(deadEnds).toEqual([]);
});

test.each(["matchGone", "seatLost", "closed", "shutdown", "unconfirmed"] as const)(
  "a queue that ends with %s can be joined again",
  (cause) => expect(ending("queue", cause).remedy).toBe("requeue"),
);

test("the cause is the server's own, where it has given one", () => {
  const failures = [
    ending("party", "seatLost", "The party's leader has removed you."),
    ending("party", "closed", undefined, { kind: "dismissed" }),
    ending("party", "unreachable", "This party is full."),
  ];
  expect(failures.map(({ detail }) => detail)).toEqual([
    "The party's leader has removed you.",
    "This server's host has closed it.",
    "This party is full.",
  ]);
});

test("a match is called safe only on the server's word that it is stored", () => {
  const outages = (["dropped", "offline", "unanswered", "restarting"] as const).flatMap((cause) =>
    [false, true].map((isStored) => ({ cause, isStored })),
  );
  expect(outages.filter((outage) => outageWords(outage).includes("safe"))).toEqual([
    { cause: "restarting", isStored: true },
  ]);
});
