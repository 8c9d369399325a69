import { setTimeout as delay } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { TROUBLE_REPORT } from "../../../../../shared/protocol/trouble-report.ts";
import { admin, ADMIN_TOKEN } from "../../../../support/admin.ts";
import { ENDLESS_MATCH, eventually, join, openMatch } from "../../../../support/player.ts";
import { startTestServer, type Json } from "../../../../support/server.ts";
import { openBareChannel } from "../../../../support/web-rtc.ts";

test("health tells of a process that is held up, and of whether datagrams get through", async () => {
  const server = await startTestServer({ tuning: ENDLESS_MATCH, env: { NECKING_ADMIN_TOKEN: ADMIN_TOKEN } });
  onTestFinished(() => server.stop());
  const check = async (name: string) => (await admin(server, "health")).find((row: Json) => row.check === name);
  expect([(await check("ticks")).state, (await server.get("healthz")).body]).toEqual(["ok", { ok: true }]);

  const ann = await join(server, await openMatch(server, { seats: ["human", "bot:easy"] }));
  await ann.phase("fighting");
  server.signal("SIGSTOP");
  await delay(2200);
  server.signal("SIGCONT");
  await eventually(async () => expect((await check("ticks")).finding).toMatch(/ticks were late/));
  expect(await server.get("healthz")).toMatchObject({ status: 200, body: { ok: true, lateTicks: expect.any(Number) } });

  for (let report = 0; report < 2; report++) ann.room.send(TROUBLE_REPORT, "channelBlocked");
  await eventually(async () => expect((await check("datagrams")).remedy).toContain(`UDP port ${server.port}`));
  const channel = await openBareChannel(ann, server.port);
  onTestFinished(() => channel.close());
  await eventually(async () => expect((await check("datagrams")).finding).toMatch(/get through.* 1; blocked: 2/));
});
