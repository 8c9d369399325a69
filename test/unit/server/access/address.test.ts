import type { IncomingMessage } from "node:http";
import { expect, test } from "vitest";
import { addressOf } from "../../../../server/access/address.ts";
import { readConfig } from "../../../../server/config/config.ts";

const from = (remoteAddress: string | undefined, forwarded?: string) =>
  ({ socket: { remoteAddress }, headers: { "x-forwarded-for": forwarded } }) as unknown as IncomingMessage;

test.each([
  ["192.0.2.1, 192.0.2.2", "192.0.2.2"],
  ["192.0.2.2:5000", "192.0.2.2"],
  ["::ffff:192.0.2.2", "192.0.2.2"],
  ["[2001:db8::1]:5000", "2001:db8::"],
  ["[2001:db8::1]", "2001:db8::"],
  ["2001:db8::1:5000", "2001:db8::"],
  ["192.0.2.1, unknown", "10.0.0.1"],
  [undefined, "10.0.0.1"],
])("X-Forwarded-For: %s counts against %s, and only behind a trusted proxy", (forwarded, address) => {
  const request = from("::ffff:10.0.0.1", forwarded);
  expect([addressOf(request, true), addressOf(request, false)]).toEqual([address, "10.0.0.1"]);
});

test.each([
  ["2001:db8::1", "2001:db8::"],
  ["2001:0DB8:0:0:9:8:7:6", "2001:db8::"],
  ["2001:db8:0:1::1", "2001:db8:0:1::"],
  ["fe80::1%br-lan", "fe80::"],
  [undefined, "unknown"],
])("a socket from %s counts against %s", (peer, network) => {
  expect(addressOf(from(peer), false)).toBe(network);
});

test.each([
  ["", "127.0.0.1", true],
  ["", "fd00::7", true],
  ["", "203.0.113.7", false],
  ["", "::ffff:203.0.113.7", false],
  ["", "2001:db8:5::7", false],
  ["=203.0.113.0/24", "::ffff:203.0.113.7", true],
  ["=203.0.113.0/24", "10.0.0.1", false],
  ["=203.0.113.7, private", "10.0.0.1", true],
  ["=2001:db8:5::7", "2001:db8:5::8", false],
])("--trust-proxy%s believes %s: %s", (value, peer, isBelieved) => {
  const { trustProxy } = readConfig([`--trust-proxy${value}`], {});
  expect(addressOf(from(peer, "192.0.2.1"), trustProxy) === "192.0.2.1").toBe(isBelieved);
});
