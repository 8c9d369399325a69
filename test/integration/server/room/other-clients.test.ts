import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";
import { BATCH, SNAPSHOT_REQUEST } from "../../../../shared/protocol/messages.ts";
import { eventually, expectToGoOn, join, openMatch, startDuel, watch } from "../../../support/player.ts";
import { CLI, startTestServer } from "../../../support/server.ts";
import { freePort } from "../../../support/tools.ts";

const EXAMPLE = fileURLToPath(new URL("../../../../docs/examples/fighter.mjs", import.meta.url));

const server = await startTestServer({ tuning: { countdownSeconds: 0, awaySeconds: 300 } });
afterAll(() => server.stop());

function run(...args: string[]): Promise<{ code: unknown; output: string }> {
  return new Promise((resolve) => {
    execFile(process.execPath, args, { timeout: 100_000 }, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, output: stdout + stderr }),
    );
  });
}

test("the example client, which uses only the stock SDK, joins and lands a blow", async () => {
  expect(readFileSync(EXAMPLE, "utf8").match(/^import .*/gm)).toEqual(['import { Client } from "@colyseus/sdk";']);
  const { code, output } = await run(EXAMPLE, server.url);
  expect(output).toMatch(/^Landed a blow on the \w+ at [\d.]+ m\/s, for [1-9]\d*% of full poise\.\n$/);
  expect(code).toBe(0);
});

test("malformed intents, and a spectator's, are refused with the reason and move nobody", async () => {
  const { id, ann, ben } = await startDuel(server);
  const watcher = await watch(server, id);
  const { heading } = ann.room.state.giraffes[0];
  ann.room.send("intent", { turn: 127, jump: 1 });
  ann.room.sendBytes(BATCH, Uint8Array.of(1, 0, 1, 2));
  watcher.room.send("intent", { turn: 127 });
  watcher.room.send(SNAPSHOT_REQUEST);
  const errors = ({ notices }: typeof ann) =>
    notices.flatMap((notice) => (notice.kind === "refused" ? notice.error : []));
  await eventually(() => {
    expect(errors(ann)).toEqual([expect.stringContaining('"jump"'), expect.stringContaining("cut short")]);
    expect(errors(watcher)).toEqual(Array(2).fill(expect.stringContaining("only a fighter")));
  });
  await expectToGoOn(ben);
  expect(ben.room.state.giraffes[0].heading).toBeCloseTo(heading, 2);
  expect(errors(ben)).toEqual([]);
});

test("what a fighter sent before the start does not bind whoever takes the seat next", async () => {
  const id = await openMatch(server);
  const { room, closed } = await join(server, id);
  room.send("intent", { forfeit: 1 });
  await Promise.all([room.leave(), closed]);
  const ann = await join(server, id);
  await join(server, id);
  await ann.phase("fighting", "finished");
  await expectToGoOn(ann);
  expect(ann.room.state.phase).toBe("fighting");
});

test("necking bots plays on a server, reports, and leaves it as it was", async () => {
  const { code, output } = await run(CLI, "bots", server.url, "--matches", "2", "--seconds", "2");
  expect(output).toContain("4 bots are fighting");
  expect(output).toMatch(/Bots disconnected +0/);
  expect(Number(/slowest match +([\d.]+)/.exec(output)![1])).toBeGreaterThan(0);
  expect(code).toBe(0);
  await eventually(async () => expect(await server.metric("necking_players")).toBe(0));
});

test("necking bots says so when nothing answers", async () => {
  const { code, output } = await run(CLI, "bots", `http://127.0.0.1:${await freePort()}`);
  expect(output).toMatch(/Stopped after 0 of \d+ duels\. .* does not answer: .*ECONNREFUSED/);
  expect(code).toBe(1);
});
