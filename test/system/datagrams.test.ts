import { expect, test } from "vitest";
import { runInNamespace } from "../proxy/kernel-link.ts";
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
