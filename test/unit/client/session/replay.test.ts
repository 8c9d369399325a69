import { openAsBlob } from "node:fs";
import { describe, expect, test } from "vitest";
import { openReplay, ReplaySession } from "../../../../client/session/replay.ts";
import { INTENT_FIELDS } from "../../../../shared/protocol/intent.ts";
import { intentsOf, readReplay } from "../../../../shared/protocol/replay/replay.ts";
import { TICK_MS } from "../../../../shared/protocol/tick.ts";
import { resolveTuning } from "../../../../shared/sim/tuning.ts";

const file = await openAsBlob(new URL("../../../fixtures/replay-v1.necking", import.meta.url));
const replay = await readReplay(file);

const frameAt = (session: ReplaySession, nowMs: number) => (session.advance(nowMs), session.frame());

/** Draws at 60 Hz from time 0, and gives the ids of the events that were delivered. */
function watch(session: ReplaySession, pictures: number) {
  return Array.from({ length: pictures + 1 }, (_, n) =>
    frameAt(session, n * TICK_MS).events.map(({ id }) => id),
  ).flat();
}

// These figures were recorded once. If one changes, a stored replay has changed its meaning: mend the reader.
test("a replay of format 2 still shows its guards, its swings and the factors of its blows", async () => {
  const second = await readReplay(await openAsBlob(new URL("../../../fixtures/replay-v2.necking", import.meta.url)));
  const session = new ReplaySession(second);
  const giraffesAt = (tick: number) => (session.seek(tick), session.frame().view.giraffes);
  expect(giraffesAt(228)).toMatchObject([{ holdRest: 0.992 }, { poise: 0.86, dizziness: 0.276 }]);
  expect(giraffesAt(558)).toMatchObject([
    { guard: 1, swinging: false },
    { guard: 0, swinging: true, stamina: 0.692 },
  ]);
  const { events } = second;
  expect(events[2]).toMatchObject({ kind: "guardBroken", tick: 166 });
  expect(events[7]!.factors).toEqual({ windUp: 0.584, speed: 1, stamina: 1, weapon: 1, place: 1.25, defence: 0.15 });
});

describe("a replay of format 1", () => {
  test("still shows the same fight, whatever the tuning is today", async () => {
    const session = await openReplay(file);
    const blow = session.blows[1]!;
    session.seek(blow.tick);
    const { pose, guard, swinging, exhausted, holdRest, ...rest } = session.frame().view.giraffes[blow.target]!;
    expect([guard, swinging, exhausted, holdRest], "the fields that format 1 lacks").toEqual([0, false, false, 0]);
    expect({ blow, pose: [...pose].join(" "), ...rest }).toMatchInlineSnapshot(`
      {
        "blindness": 0,
        "blow": {
          "actor": 0,
          "amount": 0.084,
          "id": 4,
          "kind": "blow",
          "normal": {
            "x": -0.37,
            "y": -0.634,
            "z": 0.679,
          },
          "part": "neck",
          "point": {
            "x": 1.831,
            "y": 3.388,
            "z": 0.344,
          },
          "speed": 6.957,
          "target": 1,
          "tick": 362,
        },
        "caressing": false,
        "condition": "standing",
        "dizziness": 0.128,
        "heldBranch": -1,
        "heldSeat": -1,
        "keepingAway": false,
        "leaning": false,
        "poise": 0.866,
        "pose": "2.640625 -0.05859375 -0.78125 0 0.001953125 0.080078125 0.306640625 -0.03515625 0.041015625 0.255859375 -0.001953125 0.033203125 0.279296875 -0.03515625 0.009765625 0.212890625 -0.025390625 0 0.173828125 -0.025390625 -0.005859375 0.13671875 -0.01953125 -0.015625 0.119140625 -0.013671875 -0.02734375 0.0546875 0 0 0 0 0 0 0 0 0",
        "roundsWon": 0,
        "stamina": 0.328,
        "tally": {
          "blocks": 0,
          "blows": 1,
          "damage": 10,
          "dodges": 0,
          "hardestBlow": 10,
          "holds": 0,
          "leaves": 0,
          "licks": 0,
        },
        "windUp": 0,
        "won": false,
        "wounds": [
          {
            "bone": 2,
            "point": {
              "x": 0.015,
              "y": 0.363,
              "z": -0.221,
            },
            "severity": 0.383,
          },
        ],
      }
    `);

    session.seek(Infinity);
    const { view, seats } = session.frame();
    expect({
      ...view,
      branches: view.branches.map(({ leaves }) => leaves).join(" "),
      giraffes: view.giraffes.map(({ won, roundsWon }, seat) => `${seats[seat]!.name} ${won} ${roundsWon}`),
    }).toMatchInlineSnapshot(`
      {
        "bond": 0,
        "branches": "3 3 3 1",
        "ending": "victory",
        "giraffes": [
          "Twiga true 1",
          "麒麟 false 0",
        ],
        "goal": 0,
        "phase": "finished",
        "phaseEndTick": 0,
        "progress": 0,
        "round": 1,
        "tick": 1260,
      }
    `);
  });

  test("still holds the same intents", () => {
    const intents = [...intentsOf(replay)].flat();
    const sums = INTENT_FIELDS.map((field) => [field, intents.reduce((sum, intent) => sum + intent[field], 0)]);
    expect(Object.fromEntries(sums)).toMatchInlineSnapshot(`
      {
        "aimX": 28171,
        "aimY": -36085,
        "drive": 6672,
        "forfeit": 0,
        "grip": 168,
        "secondAimMask": 0,
        "secondAimX": 0,
        "secondAimY": 0,
        "tongueReach": 35052,
        "tongueX": 0,
        "tongueY": 0,
        "turn": -4815,
      }
    `);
  });
});

test("a viewer sees every event once, at any speed, and then the last pose stays", () => {
  for (const speed of [0.25, 1, 8]) {
    const session = new ReplaySession(replay);
    session.speed = speed;
    expect(watch(session, Math.ceil(replay.lastTick / speed) + 5)).toEqual(replay.events.map(({ id }) => id));
    expect([session.ended, session.tick]).toEqual([true, replay.lastTick]);
  }
});

test("a replay runs at its speed, stands while paused, and does not race after a hidden tab", () => {
  const session = new ReplaySession(replay);
  session.speed = 0.5;
  watch(session, 61);
  expect(frameAt(session, 61 * TICK_MS).view.tick).toBeCloseTo(30.5);
  session.paused = true;
  expect(frameAt(session, 5000).view.tick).toBeCloseTo(30.5);
  session.paused = false;
  expect(frameAt(session, 600_000).view.tick).toBeLessThan(60);
});

test("a seek shows what playing up to there shows, without the events on the way", () => {
  const played = new ReplaySession(replay);
  watch(played, 500);
  const sought = new ReplaySession(replay);
  sought.seek(replay.lastTick);
  sought.seek(played.tick);
  expect(sought.frame()).toEqual({ ...frameAt(played, 500 * TICK_MS), seeks: 2 });

  sought.seek(-5);
  expect(sought.frame().view).toMatchObject({ tick: 0, giraffes: [{ wounds: [] }, { wounds: [] }] });
});

test("jumping visits the run-up of each blow, in either direction", () => {
  const session = new ReplaySession(replay);
  const stops: number[] = [];
  while (session.jumpToBlow(1)) stops.push(session.tick);
  expect({ blows: session.blows.map(({ tick }) => tick), stops }).toMatchInlineSnapshot(`
    {
      "blows": [
        344,
        362,
        539,
        541,
        933,
        1128,
        1220,
      ],
      "stops": [
        272,
        467,
        861,
        1056,
        1148,
      ],
    }
  `);

  session.seek(replay.lastTick);
  expect([session.jumpToBlow(-1), session.tick]).toEqual([true, stops.at(-1)]);
  expect(watch(session, 75)).toContain(session.blows.at(-1)!.id);
  while (session.jumpToBlow(-1));
  expect(session.tick).toBe(stops[0]);
});

test("a replay that names a tunable which has gone still plays", () => {
  const tuning = { roundsToWin: 1, hornPolish: 3, roundSeconds: -1 };
  const { setup } = new ReplaySession({ ...replay, setup: { ...replay.setup, tuning } }).frame();
  expect(resolveTuning(setup.tuning).roundsToWin).toBe(1);
});
