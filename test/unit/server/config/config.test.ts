import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readConfig, SERVE_OPTIONS } from "../../../../server/config/config.ts";
import { flagOf } from "../../../../server/config/option.ts";

const read = (line: string, env = {}) => readConfig(line.split(" ").filter(Boolean), env);

test("a flag beats its variable, which beats PORT, which beats the default", () => {
  expect(read("--port 1", { NECKING_PORT: "2", PORT: "3" }).port).toBe(1);
  expect(read("", { NECKING_PORT: "2", PORT: "3" }).port).toBe(2);
  expect(read("", { NECKING_PORT: "", PORT: "3" }).port).toBe(3);
  expect(read("").port).toBe(2567);
});

test("every published setting works as a flag and as a variable", () => {
  const published = {
    host: "127.0.0.1",
    "data-dir": "/data",
    "max-matches": "7",
    "rate-limit": "5",
    password: "-secret",
    "trust-proxy": "true",
    "redis-url": "redis://cache",
    "database-url": "postgresql://db/necking",
    "public-address": "example.org:8443/one",
    "drain-seconds": "0",
  };
  const entries = Object.entries(published);
  const env = Object.fromEntries(
    entries.map(([flag, text]) => [`NECKING_${flag.toUpperCase().replaceAll("-", "_")}`, text]),
  );
  const fromFlags = read(entries.map(([flag, text]) => `--${flag}=${text}`).join(" "));
  expect(read("", env)).toEqual(fromFlags);
  const shown = Object.fromEntries(
    Object.entries(fromFlags).map(([key, value]) => [flagOf(key), JSON.stringify(value)]),
  );
  for (const [flag, text] of entries) expect(shown[flag]?.replaceAll('"', ""), flag).toBe(text);
});

test("a switch needs no value, and can be turned off over its variable", () => {
  expect(read("--trust-proxy --port 80")).toMatchObject({ trustProxy: true, port: 80 });
  expect(read("--trust-proxy=false", { NECKING_TRUST_PROXY: "1" }).trustProxy).toBe(false);
});

test("paths may begin with ~, an IPv6 address may have brackets, and a list may come in parts", () => {
  expect(read("--client-dir=~ --host [::1]", { NECKING_DATA_DIR: "~/necking" })).toMatchObject({
    dataDir: join(homedir(), "necking"),
    clientDir: homedir(),
    host: "::1",
  });
  expect(() => read("--tuning=~")).toThrow("it is a folder");
  expect(read("--allow-origin https://a.test --allow-origin https://b.test").allowOrigin).toHaveLength(2);
});

test("--udp-port off beats the variables for datagrams", () => {
  expect(read("--udp-port off", { NECKING_UDP_ADDRESS: "game.test" }).udpPort).toBe("off");
});

test("a setting without its prefix, or an empty password, gets a warning", () => {
  expect(read("", { DATABASE_URL: "postgres://db", NECKING_PASSWORD: "" }).warnings).toEqual([
    expect.stringContaining("NECKING_DATABASE_URL"),
    expect.stringContaining("open to all"),
  ]);
});

test("a public address may be pasted as a URL", () => {
  expect(read("--public-address https://example.org/one/").publicAddress).toBe("example.org/one");
});

test.each([
  ["HTTPS://Example.org", "https://example.org/"],
  ["http://[2001:db8::1]:2567/giraffes", "http://[2001:db8::1]:2567/giraffes/"],
  ["https://example.org/a/b//", "https://example.org/a/b/"],
])("links for the site %s begin with %s", (text, base) => {
  expect(read(`--site-url ${text}`).siteUrl).toBe(base);
});

test("lifting the rate limit lifts the connection limit too, unless that is given", () => {
  expect(read("--rate-limit 0").maxConnections).toBe(0);
  expect(read("--rate-limit 0 --max-connections 9").maxConnections).toBe(9);
});

test.each([
  ["--port 70000", {}, '--port must be a whole number from 0 to 65535, not "70000"'],
  ["", { PORT: "http" }, "PORT must be a whole number"],
  ["", { NECKING_MAX_MATCHES: "1.5" }, "NECKING_MAX_MATCHES must be a whole number"],
  ["", { NECKING_TRUST_PROXY: "maybe" }, "NECKING_TRUST_PROXY must be true or false"],
  ["", { NECKING_PASWORD: "acacia" }, '"NECKING_PASWORD" is not a setting. Did you mean NECKING_PASSWORD?'],
  ["", { NECKING_PASSWORD_FILE: "/run/secret" }, "Did you mean NECKING_PASSWORD?"],
  ["", { NEKCING_PASSWORD: "acacia" }, "Did you mean NECKING_PASSWORD?"],
  ["", { necking_admin_token: "secret" }, "Did you mean NECKING_ADMIN_TOKEN?"],
  ["", { "\ufeffNECKING_PASSWORD": "acacia" }, "Did you mean NECKING_PASSWORD?"],
  ["", { NECKING_PROT: "80" }, "Did you mean NECKING_PORT?"],
  ["--trust-proxy maybe", {}, 'not "maybe"'],
  ["--trust-proxy 2", {}, "--trust-proxy must be true or false, or list proxies"],
  ["--trust-proxy 0.0.0.0/0", {}, "--trust-proxy must be"],
  ["--word-list /", {}, "--word-list /: it is a folder"],
  ["--prot 80", {}, "unknown option '--prot' (Did you mean --port?)"],
  ["--password --port 80", {}, "--password needs a value"],
  ["--password=", {}, "--password must not be empty"],
  ["8080", {}, 'only flags, not "8080"'],
  ["--redis-url redis://cache", {}, "--redis-url needs --public-address"],
  ["--redis-url redis://cache --public-address /one", {}, "--redis-url needs --database-url"],
  ["--udp-port off --udp-address game.test", {}, "--udp-address cannot take effect"],
  ["", { NECKING_UDP_PORT: "off", NECKING_UDP_HOST: "::" }, "--udp-host cannot take effect"],
  ["--password acacia --admin-token acacia", {}, "--admin-token must differ from --password"],
  ["--word-list a --word-list b", {}, "--word-list takes one file"],
  ["", { NECKING_PORT: "127.0.0.1:80", NECKING_HOST: "::" }, "NECKING_PORT and NECKING_HOST name different"],
  ["--host 0.0.0.0:8080", {}, "--host must be an address or a name alone"],
  ["--host http://localhost", {}, "--host must be an address or a name alone"],
  ["", { NECKING_DATA_DIR: "$HOME/necking" }, "nothing has expanded"],
  ["", { NECKING_DATA_DIR: "%APPDATA%\\necking" }, "nothing has expanded"],
  ["--data-dir ~ann/necking", {}, "nothing has expanded"],
  ["--public-address a?b", {}, "--public-address must look like"],
  ["--site-url example.org", {}, "--site-url must be a URL such as"],
  ["--site-url javascript://example.org", {}, "--site-url must be a URL such as"],
  ["", { NECKING_SITE_URL: "https://example.org/a b" }, "NECKING_SITE_URL must be a URL such as"],
  ["--site-url https://example.org/?join=1", {}, "--site-url must have no user, password, ? or #"],
  ["--site-url https://me:secret@example.org", {}, "--site-url must have no user, password, ? or #"],
  ["", { NECKING_SITE_URL: `https://example.org/${"a".repeat(200)}` }, "at most 200 characters"],
  ["--allow-origin example.org", {}, "--allow-origin must list origins"],
])("%s %j is refused by name", (line, env, message) => {
  expect(() => read(line, env)).toThrow(message);
});

test("what Kubernetes sets for services named after the game changes nothing", () => {
  const service = (name: string, port: number) => ({
    [`${name}_PORT`]: `tcp://10.0.0.7:${port}`,
    [`${name}_SERVICE_HOST`]: "10.0.0.7",
    [`${name}_SERVICE_PORT_HTTP`]: String(port),
    [`${name}_PORT_${port}_TCP_ADDR`]: "10.0.0.7",
  });
  const config = read("", {
    ...service("NECKING", 80),
    ...service("NECKING_UDP", 81),
    ...service("NECKING_REDIS", 82),
    PORT: "8080",
  });
  expect(config).toMatchObject({ port: 8080, udpPort: undefined });
  expect(config.warnings).toEqual([
    expect.stringMatching(/^NECKING_PORT is ignored/),
    expect.stringMatching(/^NECKING_UDP_PORT/),
  ]);
});

test.for(["acacia\r", '"acacia"', "'acacia'\r", "acacia\n", "acacia "])(
  "the password %j is acacia, with a warning",
  (value) => {
    const { password, warnings } = read("", { NECKING_PASSWORD: value });
    expect([password, warnings]).toEqual(["acacia", [expect.stringMatching(/^NECKING_PASSWORD (?!.*acacia)/)]]);
  },
);

test("any other unknown name gets a warning, and a password with quotes inside it stays as it is", () => {
  const { password, warnings } = read("", {
    NECKING_PASSWORD: `it's "on"`,
    NECKING_HOME: "/srv",
    HOME: "/",
    HOST: "a",
  });
  expect([password, warnings]).toEqual([`it's "on"`, ['"NECKING_HOME" is not a setting, and is ignored']]);
});

test("a switch takes true or false as its next word, and a flag's carriage return is dropped", () => {
  expect(read("--trust-proxy true --password acacia\r")).toMatchObject({ trustProxy: true, password: "acacia" });
  expect(read("--trust-proxy false", { NECKING_TRUST_PROXY: "1" }).trustProxy).toBe(false);
});

test("a bad URL is refused without showing its password", () => {
  expect(() => read("--database-url mysql://me:hunter2@db")).toThrow(/^--database-url must be a URL(?!.*hunter2)/);
});

test("the hosting manual gives every flag with its default", () => {
  const rows = readFileSync(new URL("../../../../docs/hosting-reference.md", import.meta.url), "utf8").split("\n");
  for (const [key, { fallback }] of Object.entries(SERVE_OPTIONS)) {
    const row = rows.find((line) => new RegExp(`^\\| \`--${flagOf(key)}[ \`]`).test(line));
    expect(row, key).toContain(typeof fallback === "number" || typeof fallback === "string" ? ` ${fallback} ` : "|");
  }
});
