/** The online session's half of this is in online-session.test.ts, since it needs a server. */
import { openAsBlob } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { startLocalSession } from "../../../../client/session/local.ts";
import { openReplay } from "../../../../client/session/replay.ts";
import type { Session } from "../../../../client/session/session.ts";
import { clampIntent } from "../../../../shared/protocol/intent.ts";
import { setupOf } from "../../../support/simulation.ts";

/** Each reading of the controls gives another aim, so one reading too many changes the fight. */
function startLocal(): Promise<Session> {
  let readings = 0;
  const setup = setupOf({ seats: ["human", "bot:hard"], tuning: { countdownSeconds: 0.5 } });
  return startLocalSession(setup, ["Ann", "Bot"], () => clampIntent({ aimX: readings++ % 128 }));
}

async function startReplay(): Promise<Session> {
  return openReplay(await openAsBlob(new URL("../../../fixtures/replay-v1.necking", import.meta.url)));
}

test.each([
  ["local match", startLocal],
  ["replay", startReplay],
])("a %s shows the same pictures and events, however often and late its frame is read", async (_kind, start) => {
  const [readOnce, readOften] = [await start(), await start()];
  vi.useFakeTimers();
  onTestFinished(() => {
    vi.useRealTimers();
    readOnce.close();
    readOften.close();
  });
  let events = 0;
  for (let nowMs = 0; nowMs < 6000; nowMs += 40) {
    readOnce.advance(nowMs);
    const expected = readOnce.frame()!;
    readOften.advance(nowMs);
    for (let reading = 0; reading < 3; reading++) {
      vi.advanceTimersByTime(100);
      expect(readOften.frame()).toEqual(expected);
    }
    events += expected.events.length;
  }
  expect(events).toBeGreaterThan(0);
  expect(readOnce.frame()!.view.tick).toBeCloseTo(357, -1);
});
