/** The page's own session with real WebRTC, through all that can happen to a room. */
import { expect, onTestFinished, test } from "vitest";
import { READY } from "../../../../../shared/protocol/lobby.ts";
import {
  connectSession,
  expectToPredictExactly,
  expectToSteer,
  type SessionPerson,
} from "../../../../support/online-session.ts";
import { accepted, ENDLESS_MATCH, eventually, openMatch } from "../../../../support/player.ts";
import { startTestServer } from "../../../../support/server.ts";
import { installWebRtc } from "../../../../support/web-rtc.ts";

installWebRtc();

/** An open channel whose packets went unanswered would no longer count as the transport by the end of this. */
async function expectToFightByDatagram(...fighters: SessionPerson[]) {
  const untilDatagrams = ({ session, look }: SessionPerson) =>
    eventually(() => expect([look().view.phase, session.stats.transport]).toEqual(["fighting", "datagrams"]));
  await Promise.all(fighters.map(untilDatagrams));
  await Promise.all(fighters.map(expectToPredictExactly));
  await Promise.all(fighters.map(untilDatagrams));
}

test("a party fights by datagram through a pause, a change of seats and a restart", async (context) => {
  const server = await startTestServer({ tuning: ENDLESS_MATCH });
  onTestFinished(() => server.stop());
  const id = await openMatch(server, { party: true });
  const enter = async (name: string) =>
    connectSession(context, await accepted(server.post(`api/matches/${id}/join`, { name })), server);
  const [ann, ben, cy] = [await enter("Ann"), await enter("Ben"), await enter("Cy")];
  const expectChannels = (count: number) =>
    eventually(async () => expect(await server.metric("necking_datagram_channels")).toBe(count));
  for (const { session } of [ann, ben]) session.send(READY, true);
  await expectToFightByDatagram(ann, ben);
  await expectChannels(3);

  const awake = Promise.withResolvers<void>();
  ben.device.awake = awake.promise;
  ben.network.cut();
  await eventually(() => expect(ann.session.room.pause?.cause).toBe("dropped"));
  await expectChannels(2);
  awake.resolve();
  await eventually(() => expect(ann.session.room.pause).toBeUndefined());
  await expectToFightByDatagram(ann, ben);

  ann.wish.forfeit = 1;
  await eventually(() => expect(ann.session.phase).toBe("finished"));
  ann.wish.forfeit = 0;
  for (const { session } of [ben, cy]) session.send(READY, true);
  await expectToFightByDatagram(cy);
  await expectToFightByDatagram(ben);
  expect([ann, ben, cy].map(({ session }) => session.localSeats)).toEqual([[], [1], [0]]);

  server.signal("SIGINT");
  await server.exited;
  await server.restart();
  await expectChannels(3);
  await eventually(() => expect(cy.session.room.pause).toBeUndefined());
  await expectToFightByDatagram(ben, cy);
  // With both WebSockets dead, only datagrams can carry the one's turn to the other.
  for (const { network } of [ben, cy]) network.silence();
  await expectToSteer(cy, ben);
});
