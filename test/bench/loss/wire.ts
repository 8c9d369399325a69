/** Runs in a network namespace: real duels over a kernel link, with real WebRTC. Prints what they cost the server. */
import { setTimeout as delay } from "node:timers/promises";
import type { Conditions } from "../../proxy/lane.ts";
import { FAR_HOST, KernelLink, NEAR_HOST } from "../../proxy/kernel-link.ts";
import { apiAt, metricAt } from "../../support/server.ts";
import { installWebRtc } from "../../support/web-rtc.ts";
import { withRemote, type Remote } from "../rig/remote.ts";
import { joinFighter } from "./player.ts";
import type { LossServer } from "./server.ts";

export interface WireOrder {
  readonly duels: number;
  readonly seconds: number;
  /** Measured one after the other, in the same duels. */
  readonly links: readonly Conditions[];
}
export type WireRow = Awaited<ReturnType<typeof measure>>[number];

/** Enough for a bot to fight by, at little cost to the server's core. */
const PICTURE_MS = 50;
/** The countdown, the handshakes, and the compiler's first work on the server. */
const WARM_UP_MS = 8000;
const SETTLING_MS = 2000;
/** A stall sends a fighter to the WebSocket for a moment. One of eight without a channel falls below this. */
const LEAST_DATAGRAM_SHARE = 0.9;

const order = JSON.parse(process.argv[2]!) as WireOrder;
const link = new KernelLink();
installWebRtc(NEAR_HOST);

async function measure(server: Remote<LossServer>, datagrams: boolean) {
  const port = (link.serverPort = await server.call("start", {
    host: NEAR_HOST,
    ...(!datagrams && { "udp-port": "off" }),
  }));
  const near = apiAt(`http://${NEAR_HOST}:${port}`);
  link.conditions = { ...order.links[0]!, loss: 0 };
  const duel = async () => {
    const { body } = await near.post("api/matches", { mode: "duel", seats: ["human", "human"] });
    return Promise.all([0, 1].map(() => joinFighter(`http://${FAR_HOST}:${port}`, body.id)));
  };
  const sessions = (await Promise.all(Array.from({ length: order.duels }, duel))).flat();
  const drawn = { pictures: 0, byDatagram: 0 };
  const drawing = setInterval(() => {
    for (const session of sessions) session.advance(performance.now());
    drawn.pictures += sessions.length;
    drawn.byDatagram += sessions.filter(({ stats }) => stats.transport === "datagrams").length;
  }, PICTURE_MS);
  const ticks = (timing: string) => metricAt(near, `necking_intent_ticks_total{timing="${timing}"}`);
  const read = async () => ({
    onTime: await ticks("onTime"),
    missed: await ticks("missed"),
    cpuMs: await server.call("cpuMs"),
    down: link.bytes.down.tcp + link.bytes.down.udp,
    up: link.bytes.up.tcp + link.bytes.up.udp,
    atMs: performance.now(),
    ...drawn,
  });

  await delay(WARM_UP_MS);
  const rows = [];
  for (const conditions of order.links) {
    link.conditions = conditions;
    await delay(SETTLING_MS);
    const before = await read();
    await delay(order.seconds * 1000);
    const after = await read();
    const grown = (name: keyof typeof before) => after[name] - before[name];
    const seconds = grown("atMs") / 1000;
    const datagramShare = grown("byDatagram") / grown("pictures");
    if (datagrams ? datagramShare < LEAST_DATAGRAM_SHARE : datagramShare > 0) {
      throw new Error(`The fighters were not on the transport that is measured (share by datagram: ${datagramShare})`);
    }
    rows.push({
      datagrams,
      loss: conditions.loss ?? 0,
      datagramShare,
      cpuMsPerMatchSecond: grown("cpuMs") / seconds / order.duels,
      wireBytesDownPerSecond: grown("down") / seconds / sessions.length,
      wireBytesUpPerSecond: grown("up") / seconds / sessions.length,
      missedTickShare: grown("missed") / (grown("missed") + grown("onTime")),
      desyncs: sessions.reduce((sum, { stats }) => sum + stats.desyncs, 0),
    });
  }
  clearInterval(drawing);
  for (const session of sessions) session.close();
  return rows;
}

const rows: WireRow[] = [];
for (const datagrams of [true, false]) {
  const script = new URL("server.ts", import.meta.url);
  rows.push(...(await withRemote(script, (server: Remote<LossServer>) => measure(server, datagrams))));
}
process.stdout.write(`${JSON.stringify(rows)}\n`, () => process.exit(0));
