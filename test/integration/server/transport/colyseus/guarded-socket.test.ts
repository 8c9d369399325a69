import { once } from "node:events";
import { connect, type AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { setImmediate } from "node:timers/promises";
import { Protocol } from "@colyseus/core";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { readConfig } from "../../../../../server/config/config.ts";
import { createHttpServer, listen } from "../../../../../server/http/listen.ts";
import { Metrics } from "../../../../../server/base/metrics.ts";
import { GuardedSocket, MAX_UNREAD_BYTES } from "../../../../../server/transport/colyseus/guarded-socket.ts";
import { MESSAGES_AT_ONCE } from "../../../../../server/transport/message-limits.ts";

const refusalsIn = async ({ refusals }: Metrics) =>
  (await refusals.get()).values.filter(({ value }) => value > 0).map(({ labels }) => labels.cause);

async function guardedPair() {
  const metrics = new Metrics();
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0, WebSocket: GuardedSocket });
  await once(server, "listening");
  const client = new WebSocket(`ws://127.0.0.1:${(server.address() as AddressInfo).port}`);
  onTestFinished(() => {
    client.terminate();
    server.close();
  });
  const [[socket, request]] = await Promise.all([once(server, "connection"), once(client, "open")]);
  // The deadline for the join now passes only when a test says so.
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  socket.guard(request.socket, metrics);
  return { client, socket: socket as GuardedSocket, metrics };
}

test.each([
  ["never acknowledges its join is closed after 20 s", false, WebSocket.CLOSING],
  ["acknowledges its join stays", true, WebSocket.OPEN],
])("a client that %s", async (_, acknowledges, readyState) => {
  const { client, socket } = await guardedPair();
  client.send(Uint8Array.of(acknowledges ? Protocol.JOIN_ROOM : Protocol.PING));
  await once(socket, "message");
  vi.advanceTimersByTime(19_999);
  expect(socket.readyState).toBe(WebSocket.OPEN);
  vi.advanceTimersByTime(1);
  expect(socket.readyState).toBe(readyState);
});

test.each(["ping", "pong"] as const)("a client's %ss count against its message rate", async (kind) => {
  const { client, socket, metrics } = await guardedPair();
  // One at a time, because ws cuts a burst of pings off by itself.
  for (let sent = 0; sent < 10 * MESSAGES_AT_ONCE && socket.readyState === WebSocket.OPEN; sent++) {
    client[kind]();
    await once(socket, kind);
  }
  expect(await refusalsIn(metrics)).toEqual(["messageRate"]);
});

test("a client that stops reading is cut off before its backlog grows", async () => {
  const { client, socket, metrics } = await guardedPair();
  client.pause();

  const snapshot = new Uint8Array(16_000);
  for (let sent = 0; sent < 4000 && socket.readyState === WebSocket.OPEN; sent++) {
    expect(socket.bufferedAmount).toBeLessThan(MAX_UNREAD_BYTES + 2 * snapshot.length);
    socket.send(snapshot);
    await setImmediate();
  }
  expect(await refusalsIn(metrics)).toEqual(["slowReader"]);
});

test("one address cannot hold connections without end", async () => {
  const metrics = new Metrics();
  const server = createHttpServer({ config: readConfig(["--max-connections", "1"], {}), metrics });
  const port = await listen(server, 0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  for (let held = 0; held < 501; held++) {
    connect(port, "127.0.0.1").on("error", () => {});
    await once(server, "connection");
  }
  expect(await refusalsIn(metrics)).toEqual([]);
  expect(await text(connect(port, "127.0.0.1"))).toMatch(/^HTTP\/1.1 429 .*already has 501 connections/s);
});
