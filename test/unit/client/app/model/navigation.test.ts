import { signal } from "@preact/signals";
import { expect, test } from "vitest";
import { failureFor } from "../../../../../client/app/model/failure.ts";
import { createNavigation } from "../../../../../client/app/model/navigation.ts";
import type { Plan } from "../../../../../client/app/model/plan.ts";
import { firstPage } from "../../../../../client/app/model/update.ts";

const PASSWORD = { kind: "password", lastWasWrong: false } as const;
const JOIN: Plan = { kind: "join", id: "room" };
const openPage = () => createNavigation(firstPage(false), { progress: signal("unseen"), show() {} });

test("cancelling goes back to the menu that began the loading", () => {
  const { open, start, leave, screen } = openPage();
  open("clip");
  start(JOIN);
  expect(screen.value).toBe("loading");
  leave();
  expect(screen.value).toBe("clip");
});

test("leaving a match that was chosen on TV returns to TV, and a failure's replay returns to the failure", () => {
  const { start, leave, attempt, screen } = openPage();
  start({ kind: "tv" });
  start({ kind: "watch", id: "room" });
  leave();
  expect(screen.value).toBe("standby");
  attempt.value.send({ kind: "failed", failure: failureFor("banned") });
  start({ kind: "replay", source: "id" });
  leave();
  expect(screen.value).toBe("trouble");
  leave();
  expect(screen.value).toBe("title");
});

test.for([
  ["unreachable", JOIN],
  ["matchFull", { kind: "watch", id: "room" }],
  ["unconfirmed", { kind: "quickMatch" }],
  ["banned", undefined],
] as const)("the failure %s offers its own next step", ([cause, next]) => {
  const { start, attempt, page } = openPage();
  start(JOIN);
  attempt.value.send({ kind: "failed", failure: failureFor(cause), roomId: "room" });
  expect(page.value.activity).toEqual({ kind: "failed", failure: failureFor(cause), next });
});

test("requests that are refused together ask for the password once", async () => {
  const { attempt, send, screen } = openPage();
  const answers = [attempt.value.ask(PASSWORD), attempt.value.ask(PASSWORD)];
  send({ kind: "answer", answer: "acacia" });
  expect([await Promise.all(answers), screen.value]).toEqual([["acacia", "acacia"], "title"]);
});

test("a question goes unanswered when the player moves on, and a late one is never put", async () => {
  const { start, leave, attempt, screen } = openPage();
  start(JOIN);
  const joining = attempt.value;
  const answer = joining.ask(PASSWORD);
  leave();
  expect([await answer, await joining.ask(PASSWORD), screen.value]).toEqual([undefined, undefined, "title"]);
});
