import { Worker } from "node:worker_threads";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { verifyReplay } from "../../../../server/main/commands/replay-verify.ts";
import type { CreateRunner, MatchOrder } from "../../../../server/match/messages.ts";
import { RunnerLink, type RunnerNews } from "../../../../server/match/runner-link.ts";
import { clampIntent } from "../../../../shared/protocol/intent.ts";
import { SNAPSHOT } from "../../../../shared/protocol/messages.ts";
import { eventually } from "../../../support/player.ts";
import { setupOf } from "../../../support/simulation.ts";

const onThread: CreateRunner = (order, report) => {
  const worker = new Worker(new URL("../../../support/runner-thread.ts", import.meta.url), { workerData: order });
  worker.on("message", report).on("error", (error) => report({ kind: "failed", error }));
  onTestFinished(() => worker.terminate().then(() => {}));
  return (command) => worker.postMessage(command);
};

function start(order: MatchOrder) {
  const news: RunnerNews[] = [];
  const link = new RunnerLink(onThread, order, (each) => news.push(each));
  link.send({ kind: "start" });
  return { link, news, updates: () => news.filter((each) => each.kind === "update") };
}

test("messages alone carry a match: it is played on one thread, taken up on another, and its replay verifies", async () => {
  const order = { setup: setupOf({ seats: ["human", "bot:hard"], tuning: { countdownSeconds: 0.1 } }), bout: 1 };
  const first = start(order);
  first.link.send({ kind: "snapshotRequest", seat: 0, connection: 5 });
  first.link.send({ kind: "intent", intent: clampIntent({ aimX: 127 }), seat: 0, connection: 5 });
  await eventually(() => expect(first.updates().at(-1)?.view.tick).toBeGreaterThan(30));
  expect(first.updates().flatMap(({ messages }) => messages)[0]).toMatchObject({ connection: 5, type: SNAPSHOT });
  const { match, parts } = await first.link.takeCheckpoint();
  first.link.close();

  const packed = new Map(Array.from(parts, ([part, bytes]) => [part, gzipSync(bytes)]));
  const second = start({ ...order, remains: { match, parts: packed, result: undefined } });
  second.link.send({ kind: "forfeit", seat: 0 });
  await eventually(() => expect(second.updates().at(-1)?.view.phase).toBe("finished"));
  expect(second.news.slice(0, 2)).toMatchObject([
    { kind: "resumed", fit: "exact" },
    { view: { tick: match.tail!.tick } },
  ]);

  const result = second.link.takeResult(["Ann", "Hard bot"], 0);
  second.link.close();
  const { replay, seats } = await result;
  expect(seats.map(({ won }) => won)).toEqual([false, true]);
  expect(await verifyReplay(new Blob([replay as BlobPart]))).toMatch(/forfeit for "Hard bot"/);
});
