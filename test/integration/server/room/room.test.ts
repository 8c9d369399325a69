import { expect, onTestFinished, test } from "vitest";
import { FEED, SNAPSHOT_REQUEST } from "../../../../shared/protocol/messages.ts";
import { eventually, expectToGoOn, join, startDuel, type Player } from "../../../support/player.ts";
import { startTestServer } from "../../../support/server.ts";

function binaryTypesSentTo({ room }: Player) {
  const types: unknown[] = [];
  room.onMessage("*", (type) => void types.push(type));
  return types;
}

test("a fighter's new connection gets no feed that continues the old one's", async () => {
  const server = await startTestServer();
  onTestFinished(() => server.stop());
  const { id, ann } = await startDuel(server);
  const before = binaryTypesSentTo(ann);
  ann.room.send(SNAPSHOT_REQUEST);
  await eventually(() => expect(before).toContain(FEED));

  const back = await join(server, id, { seatToken: ann.ticket.seatToken });
  const after = binaryTypesSentTo(back);
  await expectToGoOn(back);
  expect(after).toEqual([]);
});
