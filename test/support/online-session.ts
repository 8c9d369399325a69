/** The page's session in Node, against a real server, through the bad-network proxy. */
import { expect, type TestContext } from "vitest";
import { OnlineSession } from "../../client/session/online/online-session.ts";
import type { Ticket } from "../../shared/protocol/api.ts";
import { clampIntent, type Intent } from "../../shared/protocol/intent.ts";
import { POSE_HEADING } from "../../shared/protocol/pose.ts";
import { startProxy } from "../proxy/proxy.ts";
import { eventually } from "./player.ts";
import { apiAt, type TestServer } from "./server.ts";

/** A person behind a link of their own. Nothing is drawn but what the test looks at, so that it costs little. */
export async function connectSession({ onTestFinished }: TestContext, ticket: Ticket, host: TestServer) {
  const network = await startProxy({ targetPort: host.port, roundTripMs: 30, jitterMs: 10 });
  const wish: Partial<Intent> = {};
  const device = { awake: Promise.resolve() };
  const rejoin = async ({ matchId, seatToken }: Ticket) => {
    await device.awake;
    const role = seatToken ? "fighter" : "spectator";
    const { status, body } = await apiAt(network.url).post(`api/matches/${matchId}/join`, { role, seatToken });
    if (status !== 200) throw Object.assign(new Error(body.error), { code: body.code });
    return body;
  };
  const session = await OnlineSession.join({ ticket, serverUrl: `${network.url}/`, rejoin }, () => clampIntent(wish));
  const statuses: string[] = [];
  session.current.subscribe(({ status }) => statuses.push(status.kind));
  onTestFinished(() => {
    session.close();
    return network.close();
  });
  const look = () => (session.advance(performance.now()), session.frame()!);
  await eventually(() => expect(look()).toBeDefined());
  return { session, network, device, wish, statuses, look };
}
export type SessionPerson = Awaited<ReturnType<typeof connectSession>>;

export async function expectToSteer(fighter: SessionPerson, witness: SessionPerson) {
  const heading = () => witness.look().view.giraffes[fighter.session.localSeats[0]!]!.pose[POSE_HEADING]!;
  const before = heading();
  fighter.wish.turn = 127;
  await eventually(() => expect(Math.abs(heading() - before)).toBeGreaterThan(0.1));
  fighter.wish.turn = 0;
}

export async function expectToPredictExactly({ session: { stats }, look }: SessionPerson) {
  const { checks } = stats;
  await eventually(() => {
    look();
    expect(stats.checks).toBeGreaterThan(checks + 1);
  });
  expect(stats.desyncs).toBe(0);
}
