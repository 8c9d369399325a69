import { createSocket } from "node:dgram";
import { once } from "node:events";
import { expect, onTestFinished, test, vi } from "vitest";
import { readConfig } from "../../../../../server/config/config.ts";
import { DatagramPort } from "../../../../../server/transport/datagrams/datagram-port.ts";
import type { Log } from "../../../../../server/base/log.ts";

const REACHED = { host: "127.0.0.1", port: 80 };

/** Beside a TCP listener at 127.0.0.1 and `tcpPort`. */
async function open(tcpPort: number, ...args: string[]) {
  const log = { info: vi.fn<(fields: { udpPort: number }) => void>(), warn: vi.fn<Log["warn"]>() };
  const port = new DatagramPort(readConfig(args, {}), log as unknown as Log);
  onTestFinished(() => port.close());
  await port.open({ address: "127.0.0.1", family: "IPv4", port: tcpPort });
  return { port, log, udpPort: log.info.mock.calls[0]?.[0].udpPort };
}

/** Undefined if it is taken. */
async function bind(port: number, host: string): Promise<number | undefined> {
  const socket = createSocket("udp4");
  onTestFinished(() => void socket.close());
  return once(socket.bind(port, host), "listening").then(
    () => socket.address().port,
    () => undefined,
  );
}

test("UDP listens where TCP does and nowhere else", async () => {
  const { udpPort } = await open(0, "--udp-port", "0");
  expect([await bind(udpPort!, "127.0.0.1"), await bind(udpPort!, "127.0.0.2")]).toEqual([undefined, udpPort]);
});

test("--udp-host moves it, and --udp-address is announced by its IP address", async () => {
  const { port, udpPort } = await open(
    0,
    "--udp-port",
    "0",
    "--udp-host",
    "127.0.0.2",
    "--udp-address",
    "localhost:2568",
  );
  expect([await bind(udpPort!, "127.0.0.1"), await bind(udpPort!, "127.0.0.2")]).toEqual([udpPort, undefined]);
  expect(port.endpointsFor(REACHED)).toContainEqual({ host: "127.0.0.1", port: 2568 });
});

test("--udp-port off opens nothing", async () => {
  const { port, udpPort } = await open(0, "--udp-port", "off");
  expect([udpPort, port.endpointsFor(REACHED)]).toEqual([undefined, []]);
});

test("a UDP port that is taken stops the server only if the host asked for it", async () => {
  const taken = (await bind(0, "127.0.0.1"))!;
  const { port, log } = await open(taken);
  expect(port.endpointsFor(REACHED)).toEqual([]);
  expect(log.warn).toHaveBeenCalledWith({ cause: expect.stringMatching(/already in use/) }, "datagrams are off");
  await expect(open(0, "--udp-port", String(taken))).rejects.toThrow(
    `Cannot listen on UDP port ${taken}: it is already in use; choose another with --udp-port`,
  );
});
