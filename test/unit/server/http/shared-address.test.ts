import { expect, test } from "vitest";
import { sharedAddressCause } from "../../../../server/http/shared-address.ts";

test.for([
  ["rootless Docker on a public server", "10.0.2.100", { host: "play.example.org" }, false, /rootless/],
  [
    "the same behind a trusted proxy",
    "172.18.0.1",
    { host: "play.example.org", "x-forwarded-for": "172.18.0.1" },
    true,
    /rootless/,
  ],
  ["rootless Docker at home", "172.17.0.1", { host: "192.168.1.5:2567" }, false, /rootless/],
  [
    "a proxy that is not trusted",
    "127.0.0.1",
    { host: "localhost", "x-forwarded-for": "8.8.8.8" },
    false,
    /--trust-proxy is off/,
  ],
  ["a proxy that is not listed", "192.0.2.7", { "x-forwarded-for": "192.0.2.8" }, true, /does not list/],
  ["a player on the internet", "8.8.8.8", { host: "play.example.org" }, false, undefined],
  ["a player at home", "192.168.1.9", { host: "192.168.1.5:2567" }, false, undefined],
  ["the host's own browser", "172.17.0.1", { host: "localhost:2567" }, false, undefined],
] as const)("whether everyone shares an address is told for %s", ([, address, headers, trustProxy, cause]) => {
  expect(sharedAddressCause({ headers, socket: { remoteAddress: address } }, address, trustProxy, true)).toEqual(
    cause && expect.stringMatching(cause),
  );
});
