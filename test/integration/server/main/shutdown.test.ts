import { writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openStore } from "../../../../server/store/store.ts";
import { CLOSE_CODES, REMATCH, SUSPENDED_CODE } from "../../../../shared/protocol/lobby.ts";
import { expectToGoOn, join, openMatch, rejoin, startDuel } from "../../../support/player.ts";
import { runCommand, startTestServer, type TestServer } from "../../../support/server.ts";

async function serve(...args: string[]) {
  const server = await startTestServer({ args });
  onTestFinished(() => server.stop());
  return server;
}

/** What the next start would find: the one result, with its replay. */
async function leftBy({ dataDir }: TestServer) {
  const store = await openStore({ dataDir, replayDays: 0, replayMegabytes: 0, onError: () => {} });
  const { replays } = await store.listReplays({ offset: 0, limit: 10 });
  expect(replays).toHaveLength(1);
  const file = await store.readReplay(replays[0]!.id);
  await store.close(0);
  return { ...replays[0]!, file: file! };
}

test("a result that players were told is saved outlives SIGKILL", async () => {
  const server = await serve();
  const { id, ann, ben } = await startDuel(server);
  ben.concede();
  await ann.notice("saved");
  server.signal("SIGKILL");
  expect(await server.exited).toBe("SIGKILL");
  expect(await leftBy(server)).toMatchObject({ matchId: id, ending: "forfeit" });
});

test("SIGTERM refuses new matches, tells players, and lets a running match finish", async () => {
  const server = await serve();
  const waiter = await join(server, await openMatch(server));
  const { id, ann, ben } = await startDuel(server);
  server.signal("SIGTERM");
  expect((await ann.notice("draining")).seconds).toBeGreaterThan(290);
  expect(await waiter.closed).toBe(SUSPENDED_CODE);
  for (const answer of [server.get("healthz"), server.post("api/matches"), server.post("api/quick-match")]) {
    expect(await answer).toMatchObject({ status: 503, body: { code: "draining" } });
  }
  await ben.drop();
  const back = await join(server, id, { seatToken: ben.ticket.seatToken });
  await back.notice("draining");
  await expectToGoOn(back);
  back.concede();
  await ann.notice("saved");
  for (const { room } of [ann, back]) room.send(REMATCH);
  expect([await ann.closed, await server.exited]).toEqual([CLOSE_CODES.shutdown, 0]);
  expect(await leftBy(server)).toMatchObject({ matchId: id, ending: "forfeit" });
});

test.each([
  ["outlasts --drain-seconds", "SIGTERM", "1"],
  ["Ctrl-C interrupts", "SIGINT", "300"],
] as const)("a match that %s is suspended, and finishes after the next start", async (_how, signal, seconds) => {
  const server = await serve("--drain-seconds", seconds);
  const { id, ann, ben } = await startDuel(server);
  await expectToGoOn(ann);
  server.signal(signal);
  expect([await ann.closed, await server.exited]).toEqual([SUSPENDED_CODE, 0]);
  expect(ann.notices.some(({ kind }) => kind === "draining")).toBe(signal === "SIGTERM");
  await server.restart();
  const [annAgain, benAgain] = [await rejoin(server, ann), await rejoin(server, ben)];
  expect(annAgain.room.state.tick).toBeGreaterThanOrEqual(ann.room.state.tick);
  await expectToGoOn(annAgain);
  benAgain.concede();
  await annAgain.notice("saved");
  const { file, ...result } = await leftBy(server);
  expect(result).toMatchObject({ matchId: id, ending: "forfeit" });
  writeFileSync(joinPath(server.dataDir, "whole.necking"), file);
  expect(await runCommand(server.dataDir, "replay", "verify", "whole.necking")).toMatchObject({ code: 0, stderr: "" });
});
