import { once } from "node:events";
import { connect, type AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { readConfig } from "../../server/config/config.ts";
import { createHttpServer, listen } from "../../server/http/listen.ts";
import { Metrics } from "../../server/telemetry/metrics.ts";
import type { Services } from "../../server/app/services.ts";
import { GuardedSocket, MAX_UNREAD_BYTES } from "../../server/colyseus/guarded-socket.ts";

const refusalsIn = async ({ refusals }: Metrics) =>
  (await refusals.get()).values.filter(({ value }) => value > 0).map(({ labels }) => labels.cause);

test("a client that stops reading is cut off before its backlog grows", async () => {
  const metrics = new Metrics();
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0, WebSocket: GuardedSocket });
  await once(server, "listening");
  const client = new WebSocket(`ws://127.0.0.1:${(server.address() as AddressInfo).port}`);
  onTestFinished(() => {
    client.terminate();
    server.close();
  });
  const [[socket, request]] = await Promise.all([once(server, "connection"), once(client, "open")]);
  socket.guard(request.socket, metrics);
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
  const server = createHttpServer({ config: readConfig(["--max-connections", "1"], {}), metrics } as Services);
  const port = await listen(server, 0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  for (let held = 0; held < 501; held++) {
    connect(port, "127.0.0.1").on("error", () => {});
    await once(server, "connection");
  }
  expect(await refusalsIn(metrics)).toEqual([]);
  expect(await text(connect(port, "127.0.0.1"))).toMatch(/^HTTP\/1.1 429 .*already has 501 connections/s);
});
