import { expect, test } from "vitest";
import { createBot } from "../../../../shared/bots/bot.ts";
import type { Intent } from "../../../../shared/protocol/intent.ts";
import type { Mode } from "../../../../shared/protocol/setup.ts";
import { ticksIn } from "../../../../shared/protocol/tick.ts";
import { stepMatch } from "../../../../shared/sim/match.ts";
import { modeOf } from "../../../../shared/sim/modes/modes.ts";
import { checksumMatch, decodeSaved, encodeSaved, restoreMatch, saveMatch } from "../../../../shared/sim/save.ts";
import { openMatch, setupOf } from "../../../support/simulation.ts";

/** Whole matches, but brisk ones. */
const BRISK = { countdownSeconds: 0.2, roundOverSeconds: 0.5, roundSeconds: 12, browseSeconds: 25, blowDamage: 0.5 };
const TICKS_PER_REJOIN = 97;

test.for<[Mode, object]>([
  ["duel", {}],
  ["brawl", { roundsToWin: 1 }],
  ["browse", {}],
  ["tutorial", {}],
])("a whole %s is the same to the bit when it is rolled back on every tick", ([mode, tuning]) => {
  const setup = setupOf({ mode, seats: Array(modeOf(mode).seats.max).fill("human"), tuning: { ...BRISK, ...tuning } });
  // The tutorial's pupil plays as in a duel, and gives up when it has had its time.
  const bots = setup.seats.map((_, seat) =>
    createBot("hard", seat, mode === "tutorial" && seat === 0 ? { ...setup, mode: "duel" } : setup),
  );
  const lastTick = ticksIn(mode === "tutorial" || mode === "practice" ? 15 : 120);
  const server = openMatch(setup);

  // Each tick is first predicted with the wrong intents. The worlds swap places, so that the one which goes on has been
  // restored over that wrong future; now and then its state has been through the wire, too.
  let [world, spare] = [openMatch(setup), openMatch(setup)];
  const kinds = new Set<string>();
  while (server.view.phase !== "finished") {
    const forfeit = Number(server.view.tick >= lastTick);
    const played = bots.map((bot) => ({ ...bot.intent(server.view), forfeit }));
    stepMatch(server, played);

    const saved = saveMatch(world);
    stepMatch(world, played.map(mistaken));
    [world, spare] = [spare, world];
    restoreMatch(world, server.view.tick % TICKS_PER_REJOIN === 0 ? decodeSaved(encodeSaved(saved)) : saved);
    stepMatch(world, played);

    if (checksumMatch(world) !== checksumMatch(server)) expect.fail(`The worlds parted on tick ${server.view.tick}`);
    if (world.events.length + server.events.length > 0) expect(world.events).toEqual(server.events);
    for (const { kind } of server.events) kinds.add(kind);
  }
  expect(JSON.stringify(world.state)).toBe(JSON.stringify(server.state));
  expect(kinds).toContain({ duel: "blow", brawl: "blow", browse: "pluck", tutorial: "fight", practice: "fight" }[mode]);
});

function mistaken(intent: Intent): Intent {
  return {
    ...intent,
    aimX: -intent.aimX | 0,
    drive: 127,
    tongueReach: 127 - intent.tongueReach,
    grip: 1 - intent.grip,
  };
}
