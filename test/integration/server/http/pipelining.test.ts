import { once } from "node:events";
import { createServer } from "node:http";
import { connect, type AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { oneAtATime } from "../../../../server/http/pipelining.ts";
import { eventually } from "../../../support/player.ts";

/** More than the system buffers. */
const LARGE = Buffer.alloc(32_000_000);

async function pipeline(paths: string[]) {
  const asked: string[] = [];
  const server = createServer(
    oneAtATime(({ url }, response) => void (asked.push(url!), response.end(url === "/large" ? LARGE : `<${url}>`))),
  );
  let parsed = 0;
  server.on("request", () => parsed++);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const socket = connect((server.address() as AddressInfo).port, "127.0.0.1").on("error", () => {});
  onTestFinished(() => void (socket.destroy(), server.close()));
  socket.write(paths.map((path) => `GET ${path} HTTP/1.1\r\nHost: here\r\n\r\n`).join(""));
  await eventually(() => expect(parsed).toBe(paths.length));
  return { socket, asked };
}

test("requests that are sent ahead are answered in order, each once the one before has been read", async () => {
  const { socket, asked } = await pipeline(["/large", "/a", "/b"]);
  expect(asked).toEqual(["/large"]);
  let end = "";
  socket.on("data", (chunk) => (end = (end + chunk.toString("latin1")).slice(-1000)));
  await eventually(() => expect(end).toMatch(/<\/a>.*<\/b>$/s));
});

test("a connection that sends hundreds ahead is closed", async () => {
  const { socket, asked } = await pipeline(Array(500).fill("/large"));
  await once(socket.resume(), "close").catch(() => {});
  expect(asked).toHaveLength(1);
});
