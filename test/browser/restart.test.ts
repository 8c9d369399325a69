import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { POSE_HEADING } from "../../shared/protocol/pose.ts";
import { attackUntil, SHORT_FIGHT } from "../support/attack.ts";
import type { GamePage } from "../support/game-page.ts";
import { gameSite } from "../support/game-site.ts";
import { ENDLESS_MATCH, eventually, openMatch, quickMatch, rejoin } from "../support/player.ts";

const { serve, visit } = gameSite();

const ROOT = join(import.meta.dirname, "../..");
const PATIENT = ["--reconnect-seconds", "300", "--ready-seconds", "300"];
/** What fails while the server is down. */
const failing = /api\/|WebSocket/;

async function expectOutageWords(game: GamePage, words: RegExp): Promise<void> {
  await eventually(async () => expect(await game.text('[data-notice="reconnecting"]')).toMatch(words));
}

async function standing(game: GamePage) {
  const { round, giraffes } = await game.view();
  return {
    round,
    giraffes: giraffes.map(({ roundsWon, poise, tally, wounds }) => [roundsWon, poise, tally.blows, wounds.length]),
  };
}

test("two pages finish their duel across a kill -9 with no click, and their spectator returns too", async () => {
  const server = await serve({ tuning: SHORT_FIGHT, args: PATIENT });
  const id = await openMatch(server);
  const pages = await Promise.all(
    ["join", "join", "watch"].map((as) => visit(server, { query: `${as}=${id}`, failing })),
  );
  const [ann, ben, cat] = pages as [GamePage, GamePage, GamePage];
  await ann.setName("Ann");
  await Promise.all([ann.fightWhenReady(), ben.fightWhenReady(), cat.untilPhase("fighting")]);
  const seats = await Promise.all(pages.map((game) => game.seat()));
  await attackUntil(ann, "keys", ({ giraffes }) => giraffes[seats[0]!]!.tally.blows > 0);
  // A crash may cost the last second, and a knock-out takes a moment to lead into the next round.
  await cat.untilTicksPass(150);
  const before = await standing(cat);
  const addresses = pages.map(({ page }) => page.url());

  server.signal("SIGKILL");
  for (const game of pages) await expectOutageWords(game, /does not answer\. It may be restarting/);
  await server.restart();
  for (const { page } of pages) await page.waitForSelector("[data-notice]", { state: "detached" });
  await Promise.all(pages.map((game) => game.untilPhase("fighting")));
  // A fighter's poise is exact, and a spectator's is rounded for the wire.
  const alike = before.giraffes.map(([won, poise, ...rest]) => [won, expect.closeTo(poise!, 2), ...rest]);
  for (const game of pages) expect(await standing(game)).toEqual({ ...before, giraffes: alike });
  expect(await Promise.all(pages.map((game) => game.seat()))).toEqual(seats);
  expect(pages.map(({ page }) => page.url())).toEqual(addresses);

  await attackUntil(ann, "keys", ({ phase }) => phase === "finished");
  await Promise.all(pages.map((game) => game.untilScreen("result")));
  const verdicts = await Promise.all(pages.map((game) => game.text(".panel h1")));
  expect(verdicts).toEqual(["You win!", "Ann wins!", "Ann wins!"]);
  await cat.page.waitForSelector('[data-link="replay"]');
  expect((await server.get("api/replays")).body.replays).toHaveLength(1);
});

/** A copy of the production build whose server and page have these ids. Gives the command that runs it. */
function buildWith(ids: { server: string; page: string }): string[] {
  const folder = mkdtempSync(join(tmpdir(), "necking-build-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  const [dist, page] = [join(folder, "dist"), join(folder, "dist/client/index.html")];
  const [, builtId] = /name="build" content="(\w+)"/.exec(readFileSync(page, "utf8"))!;
  const relabel = (path: string, id: string) =>
    writeFileSync(path, readFileSync(path, "utf8").replaceAll(builtId!, id));
  for (const name of readdirSync(dist)) if (name.endsWith(".js")) relabel(join(dist, name), ids.server);
  relabel(page, ids.page);
  for (const twin of [".br", ".gz"]) rmSync(page + twin, { force: true });
  return [process.execPath, join(dist, "necking.js")];
}

test("an outdated page reloads once into its seat, and interpolates if it is still outdated", async () => {
  const command = buildWith({ server: "first", page: "first" });
  const server = await serve({ command, clientDir: undefined, tuning: ENDLESS_MATCH, args: PATIENT });
  const game = await visit(server, { failing: /api\/|WebSocket|online-session/ });
  const seen: string[] = [];
  game.page.on("load", () => seen.push("load"));
  game.page.on("dialog", (dialog) => (seen.push("warning"), void dialog.accept()));
  const untilBuild = (id: string) => game.page.waitForSelector(`meta[content="${id}"]`, { state: "attached" });
  const untilFallback = (expected: string) =>
    game.page.waitForFunction((it) => necking.net()?.fallback === it, expected);
  await game.untilEngine();

  // On the title, the page finds out from a chunk that the new build does not have.
  await server.restart({ command: buildWith({ server: "second", page: "second" }) });
  await game.page.route(/assets\/online-session-/, (route) => route.fulfill({ status: 404 }), { times: 1 });
  await game.press("quick-match");
  await untilBuild("second");
  await game.untilScreen("waiting");
  const rival = await quickMatch(server, { name: "Rita" });
  await game.fightWhenReady();
  expect([await game.seat(), rival.ticket.seat]).toEqual([0, 1]);

  // In a match, it finds out as it rejoins. This server hands out the old page again, as `--client-dir` may.
  await game.page.waitForFunction(() => necking.net()!.snapshots > 0);
  server.signal("SIGINT");
  await expectOutageWords(game, /The server is restarting\. The match is safe/);
  await server.exited;
  const reloaded = game.page.waitForEvent("load");
  await server.restart({ command: buildWith({ server: "third", page: "second" }) });
  const returned = await rejoin(server, rival);
  await reloaded;
  await game.untilPhase("fighting");
  await untilFallback("different");
  expect(await game.seat()).toBe(0);

  const heading = (await game.view()).giraffes[0]!.pose[POSE_HEADING]!;
  await game.page.keyboard.down("KeyA");
  await eventually(async () => expect((await game.view()).giraffes[0]!.pose[POSE_HEADING]).not.toBeCloseTo(heading, 0));
  returned.concede();
  await game.untilPhase("finished");
  expect(seen).toEqual(["load", "load"]);
});
