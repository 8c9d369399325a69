import { expect, onTestFinished, test } from "vitest";
import { eventually, openMatch } from "../../../support/player.ts";
import { startTestServer } from "../../../support/server.ts";

async function serve(...args: string[]) {
  const server = await startTestServer({ args: ["--trust-proxy", ...args] });
  onTestFinished(() => server.stop());
  return server;
}

test("one address cannot fill the server, and gets its share back as its matches close", async () => {
  const server = await serve("--rate-limit", "600", "--max-matches", "30", "--unattended-seconds", "8");
  const create = (address: string) => server.post("api/matches", {}, { "x-forwarded-for": address });
  const answers = await Promise.all(Array.from({ length: 21 }, () => create("192.0.2.1")));
  expect(answers.filter(({ status }) => status === 200)).toHaveLength(20);
  expect(answers.find(({ status }) => status === 429)!.body.error).toContain("still open (20)");
  expect((await create("192.0.2.2")).status).toBe(200);
  await eventually(async () => expect(await server.metric("necking_matches")).toBe(0));
  expect((await create("192.0.2.1")).status).toBe(200);
});

test("past the rate limit a seat token still regains its seat, and a made-up one claims none", async () => {
  const server = await serve("--rate-limit", "2");
  const join = (body: object) => server.post(`api/matches/${id}/join`, body);
  const id = await openMatch(server);
  const { seatToken } = (await join({ seatToken: "lapsed" })).body;
  expect((await join({})).status).toBe(429);
  expect((await join({ seatToken: "made up" })).body.code).toBe("seatLost");
  expect((await join({ seatToken })).body).toMatchObject({ seat: 0, seatToken });
});

test("returns to a seat have a limit of their own, 600 above the rate limit", async () => {
  const server = await serve("--rate-limit", "2");
  const statuses: number[] = [];
  while (statuses.length < 3000 && !statuses.includes(429)) {
    const tries = Array.from({ length: 50 }, () => server.post("api/matches/gone/join", { seatToken: "lapsed" }));
    statuses.push(...(await Promise.all(tries)).map(({ status }) => status));
  }
  expect(statuses).toContain(429);
  expect(statuses.filter((status) => status === 404).length).toBeGreaterThanOrEqual(602);
});
