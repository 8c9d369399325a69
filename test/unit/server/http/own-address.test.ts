import { expect, test } from "vitest";
import { sharedLink } from "../../../../client/app/platform/route.ts";
import { readConfig } from "../../../../server/config/config.ts";
import { siteFor, siteOf } from "../../../../server/http/own-address.ts";
import { openSitePort } from "../../../../server/http/site-port.ts";

const config = (flags = "") => readConfig(flags.split(" ").filter(Boolean), {});

function machine(interfaces: Record<string, string>, isContainer = false) {
  const entries = Object.entries({ lo: "127.0.0.1 ::1", ...interfaces });
  const lists = entries.map(([name, all]) => [name, all.split(" ").map((address) => ({ address }))] as const);
  return { interfaces: Object.fromEntries(lists), isContainer };
}

const LAPTOP = machine({ docker0: "172.17.0.1", tun0: "10.8.0.2", wlan0: "fe80::1 fd00::7 192.168.1.7" });
const AT_HOME = { reach: "network", url: "http://192.168.1.7:2567/" };

test.each([
  ["a laptop with Docker and a VPN", "", LAPTOP, AT_HOME],
  ["Windows with WSL", "", machine({ "vEthernet (WSL)": "172.20.0.1", "Wi-Fi": "192.168.1.7" }), AT_HOME],
  ["a chosen address", "--host 10.8.0.2", LAPTOP, { reach: "network", url: "http://10.8.0.2:2567/" }],
  ["a public address", "", machine({ eth0: "2a00::7" }), { reach: "internet", url: "http://[2a00::7]:2567/" }],
  ["IPv6 that the server does not listen on", "--host 0.0.0.0", machine({ eth0: "2a00::7" }), { reach: "machine" }],
  ["no network", "", machine({ eth0: "169.254.3.4" }), { reach: "machine" }],
  ["loopback", "--host 127.0.0.1", LAPTOP, { reach: "machine" }],
  ["loopback by name", "--host localhost", LAPTOP, { reach: "machine" }],
  ["a container's own network", "", machine({ eth0: "172.18.0.2" }, true), undefined],
  ["a container on the host's network", "", { ...LAPTOP, isContainer: true }, AT_HOME],
  ["a proxy", "--trust-proxy", LAPTOP, undefined],
  ["a cluster", "--public-address example.org/one", LAPTOP, undefined],
  ["a site", "--trust-proxy --site-url https://a.example/b", LAPTOP, { reach: "site", url: "https://a.example/b/" }],
])("the address to give out, with %s", (_, flags, where, expected) => {
  expect(siteOf(config(flags), 2567, where)).toEqual(expected);
});

function ask(host: string, headers = {}, socket = {}, flags = "") {
  const request = {
    headers: { host, referer: `http://${host}/?join=1`, ...headers },
    socket: { remoteAddress: "::ffff:127.0.0.1", localPort: 2567, ...socket },
  };
  return siteFor(request, config(flags), 40_000);
}

test("what looks like a page on localhost is told only the port at which to ask", () => {
  expect(ask("localhost:2567")).toEqual({ sitePort: 40_000 });
  expect(ask("[::1]:2567", {}, { remoteAddress: "::1" })).toEqual({ sitePort: 40_000 });
});

test("that port tells the site to the game's own page alone", async () => {
  const port = await openSitePort(config("--host 10.8.0.2"), () => 2567);
  const from = (origin: string) => fetch(`http://127.0.0.1:${port}/`, { headers: { origin } });
  const answer = await from("http://localhost:2567");
  expect(answer.headers.get("access-control-allow-origin")).toBe("http://localhost:2567");
  expect((await answer.json()).site.url).toBe("http://10.8.0.2:2567/");
  for (const other of ["http://localhost:8080", "http://rebound.example:2567", "null"]) {
    expect((await from(other)).status).toBe(403);
  }
});

test.each([
  ["another machine that claims localhost", "localhost:2567", {}, { remoteAddress: "192.168.1.8" }],
  ["a foreign name that points here", "localhost.example.org:2567", {}, {}],
  ["a proxy that only rewrites Host", "127.0.0.1:2567", { referer: "https://play.example.org/" }, {}],
  ["a forwarded port", "localhost:8080", {}, {}],
  ["a program", "localhost:2567", { referer: undefined }, {}],
])("%s learns only a site's URL", (_, host, headers, socket) => {
  expect(ask(host, headers, socket)).toEqual({});
  expect(ask(host, headers, socket, "--site-url https://a.example").site?.url).toBe("https://a.example/");
});

test("a link begins with the site, or else with the page, and is known to be useless on localhost", () => {
  const route = { page: "join", id: "a" } as const;
  const site = { reach: "site", url: "https://a.example/b/" } as const;
  expect(sharedLink(route, "http://localhost/?quality=low", site).link).toBe("https://a.example/b/?join=a");
  expect(sharedLink(route, "https://c.example/d/?watch=e")).toEqual({
    link: "https://c.example/d/?join=a",
    reach: "site",
  });
  expect(sharedLink(route, "http://localhost:8080/").reach).toBe("localName");
});
