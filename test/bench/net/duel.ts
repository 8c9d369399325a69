import { setTimeout as delay } from "node:timers/promises";
import { Predictor } from "../../../shared/netcode/predictor.ts";
import { TICK_MS, TICKS_PER_SECOND } from "../../../shared/protocol/tick.ts";
import { Physics } from "../../../shared/sim/physics.ts";
import type { Conditions } from "../../proxy/lane.ts";
import { startProxy } from "../../proxy/proxy.ts";
import { headErrorsCm, percentile, type Drawn } from "../../support/head-track.ts";
import { apiAt } from "../../support/server.ts";
import { timeMethod } from "../rig/gauges.ts";
import type { Remote } from "../rig/remote.ts";
import { joinPlayer, type Player } from "./player.ts";
import type { NetServer } from "./server.ts";

/** One duel between two predicting fighters with one spectator, all behind the proxy, until time is up or it ends. */
export async function measureDuel(server: Remote<NetServer>, port: number, conditions: Conditions, seconds: number) {
  const proxy = await startProxy({ targetPort: port, ...conditions });
  const { body } = await apiAt(proxy.url).post("api/matches", { mode: "duel", seats: ["human", "human"] });
  const spectator = await joinPlayer(proxy.url, body.id, "spectator");
  const fighters = [await joinPlayer(proxy.url, body.id, "fighter"), await joinPlayer(proxy.url, body.id, "fighter")];
  const players = [...fighters, spectator];

  const predicting = timeMethod(Predictor.prototype, "predict");
  const stepping = timeMethod(Physics.prototype, "step", 0.1);
  // What a fighter would draw without prediction: the spectator's picture, at the moment of the fighter's tick.
  const unpredicted: Drawn[] = [];
  const startMs = performance.now();
  for (let picture = 1; performance.now() < startMs + seconds * 1000 && !spectator.finished; picture++) {
    const before = fighters[0]!.drawn.length;
    for (const player of players) player.draw();
    const [own, watched] = [fighters[0]!.drawn[before], spectator.drawn.at(-1)];
    if (own && watched) unpredicted.push({ tick: own.tick, heads: watched.heads });
    await delay(Math.max(0, startMs + picture * TICK_MS - performance.now()));
  }
  predicting.remove();
  stepping.remove();

  const { truth, ticks, fightingTicks, contactTicks, plainBytes } = await server.call("observed", spectator.seed);
  for (const { session } of players) session.close();
  await delay(conditions.roundTripMs + 100);
  await proxy.close();

  const matchSeconds = ticks / TICKS_PER_SECOND;
  const perSecond = (player: Player) => sum([...player.samples].map(({ bytesIn }) => bytesIn)) / matchSeconds;
  const errors = (seatOf: (own: number) => number) =>
    fighters.flatMap((fighter, own) => headErrorsCm(fighter.drawn, truth, seatOf(own)));
  const depths = fighters.flatMap(({ samples }) => [...samples].map(({ rollbackTicks }) => rollbackTicks));
  const spectatorErrors = [0, 1].flatMap((seat) => headErrorsCm(spectator.drawn, truth, seat));
  return {
    ownHeadP95Cm: percentile(
      errors((own) => own),
      95,
    ),
    rivalHeadP95Cm: percentile(
      errors((own) => 1 - own),
      95,
    ),
    unpredictedHeadP95Cm: percentile(headErrorsCm(unpredicted, truth, 0), 95),
    spectatorHeadP99Cm: percentile(spectatorErrors, 99),
    desyncs: sum(fighters.map(({ session }) => session.stats.desyncs)),
    checksumsCompared: sum(fighters.map(({ session }) => session.stats.checks)),
    rollbackP95Ticks: percentile(depths, 95),
    predictedShare: 1 - sum(fighters.map((it) => it.unpredicted)) / sum(fighters.map((it) => it.drawn.length)),
    contactShare: contactTicks / fightingTicks,
    fighterBytesPerSecond: Math.max(...fighters.map(perSecond)),
    spectatorBytesPerSecond: perSecond(spectator),
    plainBytesPerSecond: plainBytes / matchSeconds,
    predictionCpuMsPerSecond: predicting.ms / fighters.length / matchSeconds,
    predictionToRapierCpu: predicting.ms / stepping.ms,
  };
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
