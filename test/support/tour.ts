import type { GamePage } from "./game-page.ts";
import { eventually, join, startDuel } from "./player.ts";
import type { TestServer } from "./server.ts";

export const TOUR_NAMES = ["Rose Hunter", "Sunny Day"] as const;
/** Rounds last until someone concedes. */
export const TOUR_SERVER = {
  tuning: { roundsToWin: 2, countdownSeconds: 0, roundSeconds: 300, awaySeconds: 300 },
  args: ["--server-name", "Savanna Club", "--server-message", "Be kind to calves."],
};

/** What to press within a menu, to see all of it. */
const STEPS: Record<string, string[]> = {
  custom: ["mode-brawl", "place-online"],
  options: ["options-picture", "options-sound", "options-controls", "device-pad"],
};

/** From the title through every kind of screen, calling `look` at each. */
export async function tour(game: GamePage, server: TestServer, look: (stop: string) => Promise<void>): Promise<void> {
  const { page } = game;
  const [ownName, rivalName] = TOUR_NAMES;
  await game.press("tv");
  await page.locator('[data-programme="exhibition"]').waitFor();
  await look("tv");
  await game.leave();

  const earlier = await startDuel(server);
  await eventually(() => earlier.ben.room.state.phase === "fighting" || Promise.reject(new Error("Not begun")));
  earlier.ben.concede();
  await earlier.ann.notice("saved");
  await startDuel(server);
  await game.untilEngine();
  await game.setName(ownName);
  await look("title");
  for (const menu of await game.titleMenus()) {
    await game.press(menu);
    await page.getByText("Looking…").waitFor({ state: "detached" });
    if (menu !== "custom") await look(menu);
    for (const step of STEPS[menu] ?? []) {
      await game.press(step);
      if (step !== "mode-brawl") await look(step);
    }
    await game.press("back");
  }
  for (const lesson of ["tutorial", "practice"]) {
    await game.press(lesson);
    await game.untilScreen("match");
    await look(lesson);
    await game.leave();
  }

  const party = await game.invite();
  const friend = await join(server, party, { name: rivalName });
  await page.locator(".line").getByText(rivalName).waitFor();
  await look("party");
  friend.room.send("ready", true);
  await game.fightWhenReady();
  await look("match");
  await game.keys("Escape");
  await look("pause");
  await game.keys("Escape");
  friend.concede();
  await page.locator(".best-moment, .last-result").first().waitFor();
  await look("party result");
  await game.leave();

  await game.press("quick-match");
  await game.untilScreen("waiting");
  await look("queue");
  await game.leave();

  await game.press("live", "watch");
  await game.untilScreen("match");
  await look("spectator");
  await game.press("pause", "leave");
  await game.untilScreen("live");
  await game.press("back");

  await game.press("replays", "watch");
  await page.locator(".replay-bar").waitFor();
  await look("replay");
  await game.press("back");
  await game.untilScreen("replays");

  const { id } = (await server.post("api/matches", { mode: "duel", seats: ["human", "human"] })).body;
  const rival = await join(server, id, { name: rivalName });
  await page.goto(`${server.url}/?join=${id}&quality=low`);
  await game.untilScreen("waiting");
  await look("invitation");
  await game.fightWhenReady();
  rival.concede();
  await game.untilScreen("result");
  await look("result");

  await page.goto(`${server.url}/?watch=gone&quality=low`);
  await game.untilScreen("trouble");
  await look("trouble");
}
