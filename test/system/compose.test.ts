import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { readConfig, SERVE_OPTIONS } from "../../server/config/config.ts";
import { variableOf } from "../../server/config/option.ts";
import { composed, type Service } from "../support/compose.ts";
import { PASSWORD_LINES } from "../support/env-files.ts";

const [PLAIN, HTTPS, CLUSTER] = ["docker-compose.yml", "docker-compose.https.yml", "docker-compose.cluster.yml"];
const HIDDEN = "NECKING_PORT=127.0.0.1:2567\n";

/** The settings of a game server, after its entry point has run. */
function configOf({ environment, entrypoint }: Service) {
  if (!entrypoint) return readConfig([], environment);
  const script = entrypoint[2]!.replace(/exec necking.*/, 'printf %s "$NECKING_UDP_PORT"');
  const NECKING_UDP_PORT = execFileSync("/bin/sh", ["-c", script], { env: environment, encoding: "utf8" });
  return readConfig([], { ...environment, NECKING_UDP_PORT });
}

const openPorts = ({ ports = [] }: Service) =>
  ports.filter(({ host_ip }) => host_ip !== "127.0.0.1").map((it) => `${it.published}:${it.target}/${it.protocol}`);

describe.for([
  [PLAIN, "necking"],
  [HTTPS, "necking"],
  [CLUSTER, "two"],
] as const)("%s", ([file, name]) => {
  const game = (envFile?: string, shell = {}) => composed(file, envFile, { DOMAIN: "game.test", ...shell })[name]!;

  test("starts with no .env, keeps /data in a volume, and outwaits the longest drain", () => {
    const service = game();
    expect(configOf(service)).toMatchObject({ password: undefined, drainSeconds: 0, port: 2567, warnings: [] });
    expect(service.volumes).toMatchObject([{ target: "/data" }]);
    const [, minutes, seconds] = /(\d+)m(\d+)s/.exec(service.stop_grace_period)!;
    expect(60 * +minutes! + +seconds!).toBeGreaterThan(SERVE_OPTIONS.drainSeconds.fallback + 20);
  });

  test("takes every setting from the shell", () => {
    const names = Object.keys(SERVE_OPTIONS).map(variableOf);
    const places = { NECKING_HOST: "127.0.0.1", NECKING_PORT: "1" };
    const shell = { ...Object.fromEntries(names.map((each) => [each, "given"])), ...places };
    const { environment } = game(undefined, shell);
    const dropped = names.filter((each) => ![environment[each], environment[`ASKED_${each}`]].includes("given"));
    expect(dropped.filter((each) => !(each in places))).toEqual([]);
  });

  test("passes .env on, mistakes included", () => {
    const databaseUrl = "postgres://db.test/necking";
    expect(configOf(game(`NECKING_DATABASE_URL=${databaseUrl}\nNECKING_UDP_PORT=off`))).toMatchObject({
      databaseUrl,
      udpPort: "off",
    });
    expect(() => configOf(game("NECKING_PASWORD=acacia"))).toThrow("Did you mean NECKING_PASSWORD?");
    expect(() => configOf(game("NECKING_UDP_PORT=3000"))).toThrow(/NECKING_UDP_PORT cannot take effect/);
  });

  test("keeps the machine's address and folder out of the container", () => {
    const config = configOf(game(`${HIDDEN}NECKING_DATA_DIR=~/necking\nNECKING_UDP_PUBLISH=2568`));
    expect(config).toMatchObject({ port: 2567, host: undefined, udpHost: undefined, dataDir: "/data" });
    expect(config.warnings).toContainEqual(expect.stringMatching(/^NECKING_DATA_DIR /));
  });
});

test.for(PASSWORD_LINES)("Compose reads %j as the server does", ([text, password]) => {
  expect(configOf(composed(PLAIN, text).necking!).password).toBe(password);
});

test.for([
  ["", ["2567:2567/tcp", "2567:2567/udp"], 2568],
  ["PORT=80", ["80:2567/tcp", "80:2567/udp"], 2568],
  [HIDDEN, [], "off"],
  ["NECKING_HOST=127.0.0.1", [], "off"],
  [`${HIDDEN}NECKING_UDP_PUBLISH=2568\nNECKING_UDP_ADDRESS=game.test`, ["2568:2567/udp"], 2568],
] as const)("with %j, compose opens ports only as far as the host has asked", ([text, ports, clusterUdpPort]) => {
  expect(openPorts(composed(PLAIN, text).necking!)).toEqual(ports);
  const { one, proxy } = composed(CLUSTER, text);
  expect(openPorts(proxy!)).toEqual(ports.filter((port) => port.endsWith("tcp")));
  expect([openPorts(one!), configOf(one!).udpPort]).toEqual([["2568:2568/udp"], clusterUdpPort]);
});

test("a cluster's server that is replaced without SITE stays under the address that players use", () => {
  const addressWith = (shell: object) => configOf(composed(CLUSTER, undefined, shell).one!).publicAddress;
  expect([addressWith({ SITE: "game.test:2567" }), addressWith({})]).toEqual(["game.test:2567/one", "/one"]);
});
