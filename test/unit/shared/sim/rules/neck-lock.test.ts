import { expect, test } from "vitest";
import type { MatchEvent } from "../../../../../shared/protocol/event.ts";
import { FULL } from "../../../../../shared/protocol/intent.ts";
import { BODY } from "../../../../../shared/protocol/stage.ts";
import { ticksIn } from "../../../../../shared/protocol/tick.ts";
import type { Match } from "../../../../../shared/sim/match.ts";
import { only, scenario } from "../../../../support/scenario.ts";
import type { Place } from "../../../../support/simulation.ts";

/** Seconds of the longest unbroken touch between the necks. */
function longestTouch(match: Match, run: (each: () => void) => void): number {
  let [began, last, longest] = [0, -Infinity, 0];
  run(() => {
    if (!match.contacts.some(({ striker, struck }) => striker.bone !== BODY && struck.bone !== BODY)) return;
    if (match.view.tick - last > 10) began = match.view.tick;
    last = match.view.tick;
    longest = Math.max(longest, last - began);
  });
  return longest / ticksIn(1);
}

const ABREAST: Place[] = [
  [0, 0, 0],
  [1.1, 0, 0],
];

test.for([
  ["side by side", ABREAST, { aimX: FULL }, { aimX: -FULL }],
  [
    "hooked, face to face",
    [
      [-0.25, -1.6, 0],
      [0.25, 1.6, Math.PI],
    ],
    { aimX: FULL, aimY: -40 },
    { aimX: FULL, aimY: -40 },
  ],
  [
    "against the edge",
    [
      [-0.25, -5.8, 0],
      [0.25, -2.1, Math.PI],
    ],
    { aimX: FULL, aimY: -40 },
    { aimX: FULL, aimY: -40 },
  ],
] as [string, Place[], object, object][])(
  "necks pressed together %s slip apart within 3 s, at no charge",
  ([, places, first, second]) => {
    const { match, play } = scenario(places, { tuning: { awaySeconds: 0.1, blowMinSpeed: 6 } });
    const events: MatchEvent[] = [];
    const stamina = () => match.view.giraffes.map((it) => it.stamina);
    let before = stamina();
    const seconds = longestTouch(match, (each) => {
      events.push(
        ...play(3.5, [first, second], () => {
          each();
          if (match.view.giraffes.every(({ leaning }) => leaning))
            stamina().forEach((now, seat) => expect(now).toBeGreaterThanOrEqual(before[seat]!));
          before = stamina();
        }),
      );
    });
    only(events, "slip");
    expect(seconds).toBeGreaterThan(1.5);
    expect(seconds).toBeLessThan(3);
    expect(match.view.giraffes.map(({ poise }) => poise)).toEqual([1, 1]);
  },
);

test("a giraffe that is crowded into the edge can still wind up", () => {
  const { match, play } = scenario([
    [0, -5.8, 0],
    [0, -1, Math.PI],
  ]);
  const ram = { drive: FULL, aimY: -60 };
  play(2, [{}, ram]);
  let most = 0;
  play(3, [{ aimY: FULL }, ram], () => (most = Math.max(most, match.view.giraffes[0]!.windUp)));
  expect(most).toBe(1);
});
