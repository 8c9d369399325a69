import type { Route } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { POSE_X, POSE_Z } from "../../shared/protocol/pose.ts";
import { startProxy } from "../proxy/proxy.ts";
import { clientDir } from "../support/browser.ts";
import type { GamePage } from "../support/game-page.ts";
import { gameSite } from "../support/game-site.ts";
import { LOGIN, startLoginProxy } from "../support/login-proxy.ts";
import { ENDLESS_MATCH, eventually, openMatch, startDuel } from "../support/player.ts";
import { installProjector, presetPicture } from "../support/projector.ts";

const { serve, sharedServer, visit } = gameSite();

async function titleOfTrouble(game: GamePage): Promise<string> {
  await game.untilScreen("trouble");
  return game.text(".panel h1");
}

test("a full match offers a place in the audience, who are told when the server shuts down", async () => {
  const server = await serve({ tuning: ENDLESS_MATCH, args: ["--drain-seconds", "250"] });
  const { id, ben } = await startDuel(server);
  const game = await visit(server, { query: `join=${id}`, failing: /\/(join|replays|assets)/ });
  expect(await titleOfTrouble(game)).toBe("This match is full");
  await game.press("watch", "camera-follow-1");
  expect(game.page.url()).toBe(`${server.url}/?watch=${id}&quality=low`);
  await eventually(async () => {
    const { x, z } = await game.page.evaluate(() => necking.viewpoint()!.position);
    const [toAnn, toBen] = (await game.view()).giraffes.map(({ pose }) =>
      Math.hypot(pose[POSE_X]! - x, pose[POSE_Z]! - z),
    );
    expect(toBen).toBeLessThan(toAnn! - 2);
  });

  server.signal("SIGTERM");
  expect(await game.text('[data-notice="draining"]')).toMatch(/restarting in \d:\d\d[^]*suspended/);
  const left = await game.text('[data-notice="draining"]');
  await eventually(async () => expect(await game.text('[data-notice="draining"]')).not.toBe(left));
  ben.concede();
  await game.untilScreen("result");
  expect(await game.text(".panel")).toMatch(/Ann wins![^]*No rematch/);
});

test("a dead link, an unreachable server and a blocked socket are explained, and trying again works afterwards", async () => {
  const server = await serve();
  const network = await startProxy({ targetPort: server.port, roundTripMs: 0 });
  onTestFinished(() => network.close());
  const game = await visit(network, { query: "watch=nothing/../here", failing: /api\/|WebSocket/ });
  expect(await titleOfTrouble(game)).toBe("This match is gone");
  await game.keys("Escape");

  network.down = true;
  network.cut();
  await game.press("live");
  await game.page.getByText("Server unreachable").waitFor();
  await game.press("back", "quick-match");
  expect(await titleOfTrouble(game)).toBe("Server unreachable");

  // The ticket and the code get past the broken network, and the socket does not.
  const ticket = await server.post(`api/matches/${await openMatch(server)}/join`);
  await game.page.route(/assets\/.*\.js/, (route) =>
    route.fulfill({ path: `${clientDir()}${new URL(route.request().url()).pathname}` }),
  );
  await game.page.route(/quick-match/, (route) => route.fulfill({ json: ticket.body }), { times: 1 });
  await game.press("retry");
  await game.page.waitForSelector('[data-cause="noSocket"]');
  network.down = false;
  await game.press("retry");
  await game.untilScreen("waiting");
});

test("a closed server asks for its password until it is right, and only once a browser", async () => {
  const server = await serve({ args: ["--password", "señor jirafa"] });
  const game = await visit(server, { failing: /api\// });
  const enter = async (password: string) => {
    await game.page.locator("#password").fill(password);
    await game.keys("Enter");
  };
  await game.press("live", "cancel");
  await game.untilScreen("title");
  await game.press("invite");
  await enter("zebra");
  expect(await game.text("[role=alert]")).toBe("That password is wrong.");
  await enter("señor jirafa");
  await game.untilScreen("waiting");
  await game.page.reload();
  await game.untilScreen("waiting");
  expect(await game.seat()).toBe(0);
});

test("behind a proxy's own login, the page asks for the server's password, and the proxy asks only once", async () => {
  const proxy = await startLoginProxy((await serve({ args: ["--password", "acacia"] })).url);
  const game = await visit(proxy, { failing: /api\//, httpCredentials: LOGIN });
  await game.press("live");
  for (const password of ["zebra", "acacia"]) {
    await game.page.locator("#password").fill(password);
    const answered = game.page.waitForResponse(
      (answer) => answer.request().headers()["necking-authorization"] === `Bearer ${password}`,
    );
    await game.keys("Enter");
    expect((await answered).ok()).toBe(password === "acacia");
    if (password === "zebra") await game.page.getByRole("alert").waitFor();
  }
  await game.untilScreen("live");
  expect(proxy.challenges).toBe(1);
});

test("a password that the host has changed is asked for without blame, and Cancel keeps the link", async () => {
  const server = await serve({ args: ["--password", "acacia"] });
  const game = await visit(server, {
    query: "join=abc",
    failing: /api\//,
    prepare: (page) =>
      page.addInitScript(() =>
        localStorage.setItem(`necking.credentials ${location.origin}/`, '{"version":1,"password":"baobab"}'),
      ),
  });
  await game.untilScreen("password");
  expect(await game.page.getByRole("alert").count()).toBe(0);
  await game.press("cancel");
  await game.untilScreen("trouble");
  expect(game.page.url()).toContain("join=abc");
  await game.press("retry");
  await game.untilScreen("password");
  expect(await game.page.getByRole("alert").count()).toBe(0);
});

test("a refusal that comes after Cancel asks for no password", async () => {
  const game = await visit(await serve({ args: ["--password", "acacia"] }), { failing: /api\// });
  const request = Promise.withResolvers<Route>();
  await game.page.route(/quick-match/, request.resolve);
  await game.press("quick-match");
  const held = await request.promise;
  await game.press("cancel", "help");
  await Promise.all([game.page.waitForEvent("requestfinished"), held.continue()]);
  await game.press("back", "options");
  await game.untilScreen("options");
});

test("a browser without WebGL is told so, and takes no seat", async () => {
  const server = await sharedServer();
  const game = await visit(server, {
    prepare: (page) => page.addInitScript(() => void (HTMLCanvasElement.prototype.getContext = () => null)),
  });
  expect(await titleOfTrouble(game)).toBe("This browser cannot draw the game");
  await game.press("back", "quick-match");
  expect(await titleOfTrouble(game)).toBe("This browser cannot draw the game");
  expect((await server.get("api/matches")).body.matches).toEqual([]);
});

test("a download that fails is explained, and reloading mends it", async () => {
  const game = await visit(await sharedServer(), {
    failing: /assets\/engine/,
    prepare: (page) => page.route(/assets\/engine-/, (route) => route.abort(), { times: 1 }),
  });
  expect(await titleOfTrouble(game)).toBe("The game did not load");
  await game.press("reload");
  await game.untilEngine();
});

test("a network that fails once the engine has loaded costs no part of the picture", async () => {
  const game = await visit(await sharedServer(), {
    quality: "as set",
    picturesPerSecond: undefined,
    async prepare(page) {
      await installProjector(page);
      await page.addInitScript(() => void (projector.motor = "off"));
      await presetPicture(page, { quality: "high" });
    },
  });
  await game.untilEngine();
  await game.page.evaluate(() => document.fonts.ready);
  await game.page.context().setOffline(true);
  await eventually(async () => {
    const drawn = await game.page.evaluate(() => (projector.roll(1, { stepMs: 40 }), necking.scene()!.ready));
    expect(drawn).toBe(true);
  });
});
