import { expect, onTestFinished, test } from "vitest";
import { LocalSession } from "../../../../client/session/local.ts";
import { relaxedIntent } from "../../../../shared/protocol/intent.ts";
import { readReplay } from "../../../../shared/protocol/replay/replay.ts";
import { setupOf } from "../../../support/simulation.ts";
import { VirtualRoom } from "../../../support/virtual-room.ts";

const SETUP = setupOf({
  seats: ["bot:hard", "bot:normal"],
  tuning: { countdownSeconds: 0.5, roundsToWin: 1, roundSeconds: 8 },
});

test("bots play the very same match on the server and in the page", async () => {
  const server = new VirtualRoom(SETUP);
  onTestFinished(() => server.free());
  const page = new LocalSession(SETUP, ["", ""], relaxedIntent);
  onTestFinished(() => page.close());
  for (let nowMs = 0; page.frame()!.view.phase !== "finished"; nowMs += 100) page.advance(nowMs);
  while (server.authority.match.view.phase !== "finished") await server.run(100);

  const file = await server.authority.driver.recorder!.finish({ names: ["", ""], playedAt: 0 });
  const [online, local] = [await readReplay(new Blob([file])), await readReplay((await page.replayFile())!)];
  expect(online.events.map(({ kind }) => kind)).toContain("blow");
  expect({ ...local, playedAt: 0 }).toEqual(online);
});
