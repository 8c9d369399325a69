import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { runInNamespace } from "../proxy/kernel-link.ts";
import { ROOT } from "../support/shipping.ts";
import { findTool } from "../support/tools.ts";
import type { LossyFight } from "./datagrams/lossy-fight.ts";

test("Chromium fights by datagram where real packets are lost, and the round goes on when UDP is cut", async () => {
  const fight = await runInNamespace<LossyFight>(new URL("datagrams/lossy-fight.ts", import.meta.url));
  const { byDatagram, byWebSocket, rounds } = fight;
  console.log(`Ticks missed by datagram: ${byDatagram.summary}\nBy WebSocket: ${byWebSocket.summary}`);
  expect(byDatagram.net.transport).toBe("datagrams");
  expect(byDatagram.net.loss).toBeGreaterThan(0.01);
  expect(byWebSocket.missedShare).toBeGreaterThan(0.01);
  expect(byDatagram.missedShare).toBeLessThanOrEqual(byWebSocket.missedShare / 3);

  // A pause would have moved the round's end.
  expect(rounds).toEqual([{ ...rounds[0], phase: "fighting" }, rounds[0]]);
  expect(Math.abs(fight.turned)).toBeGreaterThan(0.3);
  expect(byWebSocket.net).toMatchObject({ transport: "webSocket", desyncs: 0 });
  expect(byWebSocket.net.checks).toBeGreaterThan(0);
  expect(fight.channelsLost).toBe(1);
  expect(fight.netGraph).toMatch(/Loss\s+\d+ %[^]*By datagram/);
  expect(fight.errors).toEqual([]);
});

const HIDDEN = { NECKING_PORT: "127.0.0.1:2567" };

test.for([
  [{}, ["2567 to 2567"], "2568"],
  [HIDDEN, [], "off"],
  [{ ...HIDDEN, NECKING_UDP_PUBLISH: "2568", NECKING_UDP_ADDRESS: "game.test" }, ["2568 to 2567"], "2568"],
] as const)("with %o, compose opens UDP only as far as the host has asked", ([settings, published, clusterPort]) => {
  const env = { PATH: process.env.PATH, ...settings };
  const compose = findTool("docker-compose", "docker-compose");
  const resolve = (file: string) => execFileSync(compose, ["-f", file, "config"], { cwd: ROOT, env, encoding: "utf8" });
  // It spells out the ports that are published on every address.
  const openPorts = (config: string) =>
    Array.from(config.matchAll(/protocol: udp\s+published: (\d+)\s+target: (\d+)/g), (it) => `${it[1]} to ${it[2]}`);
  expect(openPorts(resolve("docker-compose.yml"))).toEqual(published);

  const cluster = resolve("docker-compose.cluster.yml");
  expect(openPorts(cluster)).toEqual(["2568 to 2568", "2569 to 2569"]);
  const script = /case [^]*?esac;/.exec(cluster)![0].replaceAll("$$", "$").replace(/\s+/g, " ");
  const options = { env: { ...env, NECKING_UDP_PORT: "2568" }, encoding: "utf8" } as const;
  expect(execFileSync("sh", ["-c", `${script} printf %s "$NECKING_UDP_PORT"`], options)).toBe(clusterPort);
});
