import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "@colyseus/sdk";
import { afterAll, beforeAll, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { formatTuningFile } from "../../shared/sim/tuning-file.ts";
import { clientDir } from "../support/browser.ts";
import { join as joinMatch, openMatch, playerIn, SHORT_MATCH } from "../support/player.ts";
import type { Api } from "../support/server.ts";
import { BUILD_CACHE, commitWorkingTree, launch, ROOT, run, shellIn, type Shell } from "../support/shipping.ts";
import { BASE_IMAGE, buildahWithBase, type Buildah } from "../support/stand-in-image.ts";
import { openBareChannel } from "../support/web-rtc.ts";

const folder = mkdtempSync(join(tmpdir(), "necking-shipping-"));
const repository = join(folder, "repository");
const tuningFile = join(folder, "tuning.json");

function newFolder(name: string) {
  mkdirSync(join(folder, name));
  return join(folder, name);
}

/** A shell whose `node` is version 20, the oldest that we support. */
const onNode20 = (cwd: string) => shellIn(cwd, join(folder, `node/node_modules/node-linux-${process.arch}/bin`));

async function install(name: string, source: string): Promise<Shell> {
  const shell = onNode20(newFolder(name));
  await run(shell, "npm", "install", "--prefix=.", source);
  return shell;
}

async function buildImage(): Promise<Buildah> {
  const buildah = await buildahWithBase(newFolder("image"));
  const cache = await run(shellIn(folder), "npm", "config", "get", "cache");
  const volumes = [`--volume=${cache}:/root/.npm`, `--volume=${BUILD_CACHE}:/root/.cache`];
  const flags = ["--isolation=chroot", "--pull-never", "--format=docker", ...volumes];
  await buildah.run("bud", ...flags, `--build-arg=BASE_IMAGE=${BASE_IMAGE}`, "--tag=necking", repository);
  return buildah;
}

let image: Promise<Buildah>;
let fromGit: Promise<Shell>;
let background: Promise<unknown>;

beforeAll(async () => {
  writeFileSync(tuningFile, formatTuningFile({ ...SHORT_MATCH, roundSeconds: 3 }));
  await commitWorkingTree(newFolder("repository"));
  await run(shellIn(newFolder("node")), "npm", "install", "--prefix=.", `node-linux-${process.arch}@20`);
  expect(await run(onNode20(folder), "node", "--version")).toMatch(/^v20\./);
  // The two slowest are prepared while the other tests run.
  image = buildImage();
  fromGit = install("from-git", `git+file://${repository}`);
  background = Promise.allSettled([image, fromGit]);
});

afterAll(async () => {
  await background;
  rmSync(folder, { recursive: true, force: true });
});

/** File names carry hashes of their contents, so the same page is the same game. */
async function expectTheSameGame(server: Api) {
  const page = (await server.get("")).body;
  expect(page).toBe(readFileSync(join(clientDir(), "index.html"), "utf8"));
  const script = await server.get(/src="\.\/(assets\/.+?\.js)"/.exec(page)![1]!, { "accept-encoding": "br" });
  expect([script.status, script.headers.get("content-encoding")]).toEqual([200, "br"]);
}

/** Plays a bot to the end, opening a datagram channel and losing the connection once on the way, and gives the replay. */
async function playAMatch(server: Api): Promise<Uint8Array> {
  const id = await openMatch(server, { seats: ["human", "bot:hard"] });
  const first = await joinMatch(server, id, { name: "Twiga" });
  const token = first.room.reconnectionToken;
  (await openBareChannel(first, Number(new URL(server.url).port))).close();
  await first.drop();
  const player = await playerIn(await new Client(server.url).reconnect(token), first.ticket);
  player.room.send("intent", { drive: 127, aimX: 127 });
  const { replayId } = await player.notice("saved");
  await player.room.leave();
  return (await fetch(`${server.url}/api/replays/${replayId}`)).bytes();
}

async function expectAWorkingCommand(shell: Shell) {
  const necking = join(shell.cwd, "node_modules/.bin/necking");
  expect(await run(shell, necking, "--version")).toBe(manifest.version);
  const server = await launch(shell, necking, "serve", `--tuning=${tuningFile}`, "--drain-seconds=0");
  await expectTheSameGame(server);
  writeFileSync(join(shell.cwd, "match.necking"), await playAMatch(server));
  expect(await run(shell, necking, "replay", "verify", "match.necking")).toMatch(/^Verified \d+ ticks: duel/);
  expect(await run(shell, necking, "bots", server.url, "--seconds=1")).toMatch(/Bots disconnected +0/);
  expect(await server.terminate()).toBe(0);
}

// npm installs no bundler on this version. The Node 20 on which CI begins is the easier case.
test("npm start serves the game as the first command on Node 22.11, and later redoes only what is stale", async () => {
  await run(shellIn(folder), "git", "clone", repository, "clone");
  await run(shellIn(newFolder("node22")), "npm", "install", "--prefix=.", `node-linux-${process.arch}@22.11.0`);
  const shell = shellIn(join(folder, "clone"), join(folder, `node22/node_modules/node-linux-${process.arch}/bin`));
  async function start(isEdited = false) {
    const server = await launch(shell, "npm", "start", "--");
    if (isEdited) expect((await server.get("")).body).not.toBe(readFileSync(join(clientDir(), "index.html"), "utf8"));
    else await expectTheSameGame(server);
    expect(await server.terminate()).toBe(0);
    return server.output.match(/^(Installing|Building)/gm) ?? [];
  }
  expect(await start()).toEqual(["Installing", "Building"]);
  expect(await start()).toEqual([]);
  expect(await run(shell, "git", "status", "--porcelain")).toBe("");
  appendFileSync(join(shell.cwd, "server/cli.ts"), "// An edit.\n");
  expect(await start(true)).toEqual(["Building"]);
});

test("installed from npm pack, necking plays a match on Node 20 and exports nothing", async () => {
  const packed = await run(shellIn(ROOT), "npm", "pack", "--ignore-scripts", `--pack-destination=${folder}`);
  const shell = await install("from-tarball", join(folder, packed.split("\n").at(-1)!));
  await expectAWorkingCommand(shell);
  await expect(run(shell, "node", "-e", 'import("necking/dist/necking.js")')).rejects.toThrow("PATH_NOT_EXPORTED");
});

test("installed from a git URL, necking plays a match on Node 20", async () => {
  await expectAWorkingCommand(await fromGit);
});

test("the image plays a match as a plain user, passes its health check, and keeps the result in /data and in a backup", async () => {
  const buildah = await image;
  const { config } = JSON.parse(await buildah.run("inspect", "--type=image", "necking")).Docker;
  const container = await buildah.run("from", "--pull-never", "necking");
  const inside = (...flags: string[]) => ["run", "--isolation=chroot", ...flags, container, "--"];
  await buildah.run(...inside(), "sh", "-ec", 'test "$(id -u)" != 0; test ! -w /app/dist');
  expect(config.Volumes).toEqual({ "/data": {} });

  await buildah.run("copy", container, tuningFile, "/tuning.json");
  const command = [...inside(), ...config.Entrypoint, ...config.Cmd, "--tuning=/tuning.json"];
  const server = await launch(shellIn(folder), ...buildah.command, ...command);
  await expectTheSameGame(server);
  await playAMatch(server);
  const checkHealth = () =>
    buildah.run(...inside(`--env=NECKING_PORT=${new URL(server.url).port}`), ...config.Healthcheck.Test.slice(1));
  await checkHealth();
  const piped = (line: string) =>
    run(shellIn(folder), "sh", "-c", `"$@" ${line}`, "sh", ...buildah.command, ...inside(), ...config.Entrypoint);
  await piped("backup - > necking.backup");
  await expect(piped("restore - --replace < necking.backup")).rejects.toThrow("another server is using");
  expect(await server.terminate(server.pid)).toBe(0);
  await expect(checkHealth()).rejects.toThrow("ECONNREFUSED");

  await buildah.run(...inside(), "test", "-s", "/data/necking.sqlite");
  expect(await piped("restore - --replace < necking.backup")).toContain("/data/replaced-");
  const restarted = await launch(shellIn(folder), ...buildah.command, ...command);
  expect((await restarted.get("api/replays")).body.replays).toHaveLength(1);
  expect(await restarted.terminate(restarted.pid)).toBe(0);
});
