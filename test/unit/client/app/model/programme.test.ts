import { expect, test } from "vitest";
import { patienceMsFor, RESULT_MS, worthRepeating } from "../../../../../client/app/model/programme.ts";
import type { ListedReplay } from "../../../../../shared/protocol/records.ts";

type Status = Parameters<typeof patienceMsFor>[0];

function patience(
  phase: Status["phase"],
  readiness: boolean[],
  status: Status["status"] = { kind: "connected" },
  humanSeats = 2,
) {
  const room = { members: readiness.map((ready) => ({ kind: "human", ready })) } as unknown as Status["room"];
  return patienceMsFor({ status, phase, room, cutShort: undefined }, humanSeats);
}

test("TV stays with a match that runs, waits for a rematch that could come, and no longer than a result otherwise", () => {
  for (const phase of ["countdown", "fighting", "roundOver"] as const)
    expect(patience(phase, [false, false])).toBe(Infinity);
  expect(patience("finished", [false, false])).toBeGreaterThan(RESULT_MS);
  expect(patience("finished", [true, false])).toBeGreaterThan(patience("finished", [false, false]));
  expect(patience("finished", [true])).toBe(RESULT_MS);
  expect(patience("finished", [], undefined, 0)).toBe(RESULT_MS);
});

test("it waits out a short outage, and leaves a room that has closed at once", () => {
  const outage = patience("fighting", [], { kind: "reconnecting", cause: "restarting", secondsLeft: 0 });
  expect([outage > 10_000, outage < 60_000]).toEqual([true, true]);
  expect(patience("fighting", [], { kind: "ended", cause: "closed" })).toBe(0);
});

test("only whole fights are repeated, people's first", () => {
  const replay = (id: string, kind: string, changes = {}) =>
    ({
      id,
      mode: "duel",
      ending: "victory",
      seconds: 60,
      seats: [{ kind }, { kind }],
      ...changes,
    }) as unknown as ListedReplay;
  const dull = [{ ending: "forfeit" }, { ending: "none" }, { seconds: 3 }, { mode: "tutorial" }];
  const replays = [
    replay("bots", "bot:easy"),
    ...dull.map((change) => replay("no", "human", change)),
    replay("people", "human"),
  ];
  expect(worthRepeating(replays).map(({ id }) => id)).toEqual(["people", "bots"]);
});
