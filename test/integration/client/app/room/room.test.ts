/** The page's readiness and cheers against the real server. */
import { afterAll, expect, onTestFinished, test } from "vitest";
import { onlinePlayOf } from "../../../../../client/app/model/play.ts";
import { createCheering } from "../../../../../client/app/room/cheering.ts";
import { createReadiness } from "../../../../../client/app/room/readiness.ts";
import { OnlineSession } from "../../../../../client/session/online/online-session.ts";
import type { Ticket } from "../../../../../shared/protocol/api.ts";
import { relaxedIntent } from "../../../../../shared/protocol/intent.ts";
import { CHEERS_AT_ONCE } from "../../../../../shared/protocol/party.ts";
import { startProxy } from "../../../../proxy/proxy.ts";
import { accepted, ENDLESS_MATCH, eventually, join, openMatch, quickMatch } from "../../../../support/player.ts";
import { apiAt, startTestServer } from "../../../../support/server.ts";

const server = await startTestServer({ tuning: ENDLESS_MATCH });
afterAll(() => server.stop());

async function pageIn(route: string, host = server) {
  const network = await startProxy({ targetPort: host.port, roundTripMs: 0 });
  const ticket = await accepted(host.post(route, { readyCheck: true }));
  const rejoin = ({ matchId, seatToken }: Ticket) =>
    accepted(apiAt(network.url).post(`api/matches/${matchId}/join`, { seatToken }));
  const session = await OnlineSession.join({ ticket, serverUrl: `${network.url}/`, rejoin }, relaxedIntent);
  const visit = new AbortController();
  onTestFinished(() => (visit.abort(), session.close(), network.close()));
  const picture = { drawn: true };
  const parts = { play: onlinePlayOf(session), lifetime: visit.signal, send: session.send.bind(session) };
  const readiness = createReadiness({ ...parts, canDraw: () => picture.drawn });
  const cheering = createCheering({ ...parts, isMuted: () => false, onHeard: () => {} });
  await eventually(() => expect(session.room.members).not.toEqual([]));
  return { session, network, picture, readiness, cheering };
}

test("Ready is held back until the page can draw", async () => {
  const id = await openMatch(server);
  await join(server, id);
  const { session, picture, readiness } = await pageIn(`api/matches/${id}/join`);
  picture.drawn = false;
  readiness.set(true);
  expect(readiness.ready.value).toBe(true);
  // Messages keep their order, so a Ready that had been sent would have arrived by now.
  session.send("rename", "Ann");
  await eventually(() => expect(session.room.members[1]!.name).toBe("Ann"));
  expect(session.phase).toBe("waiting");
  picture.drawn = true;
  await eventually(() => expect(session.phase).toBe("fighting"));
});

test("a dropped link withdraws Ready, and one that is chosen while it is down is passed on", async () => {
  const { session, network, readiness } = await pageIn(`api/matches/${await openMatch(server)}/join`);
  const isReady = () => session.room.members[0]!.ready;
  readiness.set(true);
  await eventually(() => expect(isReady()).toBe(true));
  network.cut();
  await eventually(() => expect(readiness.ready.value).toBe(false));
  network.down = true;
  network.cut();
  await eventually(() => expect(session.status.kind).toBe("reconnecting"));
  readiness.set(true);
  network.down = false;
  await eventually(() => expect(isReady()).toBe(true));
});

test("a confirmation that the rival did not return does not count for the next rival", async () => {
  const { session, readiness } = await pageIn("api/quick-match");
  expect(readiness.asked.value).toBe(false);
  const first = await quickMatch(server, { readyCheck: true });
  await eventually(() => expect(readiness.asked.value).toBe(true));
  readiness.set(true);
  await eventually(() => expect(readiness.ready.value).toBe(true));
  await first.room.leave();
  await eventually(() => expect([readiness.stoodUp.value, readiness.ready.value]).toEqual([true, false]), 10_000);
  await quickMatch(server);
  await eventually(() => expect([readiness.asked.value, readiness.stoodUp.value]).toEqual([true, false]));
  expect(session.phase).toBe("waiting");
});

test("hammering a cheer never meets the server's limit, and leaves no pile of notices", async () => {
  const id = await openMatch(server, { party: true });
  const { session, cheering } = await pageIn(`api/matches/${id}/join`);
  const friend = await join(server, id);
  await eventually(() => {
    cheering.send("laugh");
    expect(friend.notices.filter(({ kind }) => kind === "cheer").length).toBeGreaterThan(CHEERS_AT_ONCE);
  });
  expect(session.notices.map(({ kind }) => kind).filter((kind) => kind === "cheer" || kind === "refused")).toEqual([
    "cheer",
  ]);
  expect(cheering.heard.value).toHaveLength(1);
});

test("the countdown of a dropped seat never outlasts the server's in a pairing", async () => {
  const own = await startTestServer();
  onTestFinished(() => own.stop());
  const { session, network } = await pageIn("api/quick-match", own);
  await quickMatch(own, { readyCheck: true });
  await eventually(() => expect(session.room.members).toHaveLength(2));
  const counts: number[] = [];
  session.current.subscribe(({ status }) => {
    if (status.kind === "reconnecting") counts.push(status.secondsLeft);
  });
  network.down = true;
  network.cut();
  await eventually(() => expect(counts).not.toEqual([]));
  expect(counts[0]).toBeLessThanOrEqual(15);
});
