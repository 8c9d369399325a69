import { expect, test } from "vitest";
import { readConfig } from "../../../../../server/config/config.ts";
import { defaultUdpPort, endpointsFor } from "../../../../../server/transport/datagrams/endpoints.ts";

const ANNOUNCED = [{ host: "203.0.113.7", port: 2568 }];

test.for([
  ["a player on the same network", "192.0.2.7", 2567, "::", {}, ["192.0.2.7 2567"]],
  ["the host's own browser", "localhost", 2567, "::", {}, ["127.0.0.1 2567"]],
  ["the same, with the server on ::1", "localhost", 2567, "::1", {}, ["::1 2567"]],
  ["a player at a port that Docker maps", "game.test", 80, "::", {}, ["game.test 80", "game.test 2567"]],
  ["a player behind a known proxy", "game.test", 443, "0.0.0.0", { followsPage: false }, ["game.test 2567"]],
  ["a player of a server that hides on loopback", "game.test", 443, "127.0.0.1", {}, []],
  ["a player of a server with a private address", "game.test", 2567, "10.0.0.5", {}, ["game.test 2567"]],
  ["a player of a server that announces one", "game.test", 443, "::", { announced: ANNOUNCED }, ["203.0.113.7 2568"]],
] as const)("where %s is told to send", ([, host, port, boundHost, more, expected]) => {
  const reachability = { bound: { host: boundHost, port: 2567 }, announced: undefined, followsPage: true, ...more };
  expect(endpointsFor({ host, port }, reachability).map((it) => `${it.host} ${it.port}`)).toEqual(expected);
});

test.for([
  ["game.test", { host: "game.test", port: undefined }],
  ["192.0.2.7:2568", { host: "192.0.2.7", port: 2568 }],
  ["2001:db8::7", { host: "2001:db8::7", port: undefined }],
  ["[2001:db8::7]:2568", { host: "2001:db8::7", port: 2568 }],
] as const)("--udp-address reads %s", ([text, expected]) => {
  expect(readConfig(["--udp-address", text], {}).udpAddress).toEqual(expected);
});

test.for([
  ["--udp-address", "https://game.test"],
  ["--udp-address", "0.0.0.0"],
  ["--udp-address", "game.test:70000"],
  ["--udp-port", "none"],
  ["--udp-port", "70000"],
])("%s refuses %s by name", ([flag, text]) => {
  expect(() => readConfig([flag!, text!], {})).toThrow(new RegExp(`^${flag} must .*, not "${text}"$`));
});

test("a server on port 80 takes datagrams on a port to which Chromium will send them", () => {
  expect([80, 443, 1024, 8080].map(defaultUdpPort)).toEqual([2567, 2567, 1024, 8080]);
});
