import { setImmediate } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { readConfig } from "../../../../server/config/config.ts";
import { RoomPersistence } from "../../../../server/room/persistence.ts";
import type { RoomKeeper } from "../../../../server/room/room-keeper.ts";
import { newRoom, restoredRoom, type RoomOrigin } from "../../../../server/room/room-origin.ts";

const config = readConfig([], {});
const duelRoom = () => newRoom({ kind: "public", mode: "duel", seats: ["human", "human"] }, "", config);

function persisted(origin: RoomOrigin) {
  const keeper = { add() {}, keep: vi.fn<RoomKeeper["keep"]>() };
  const room = { read: () => ({ lobby: origin.lobby, nowMs: 0, runner: undefined }), onLost() {} };
  return { keeper, persistence: new RoomPersistence(origin, keeper as unknown as RoomKeeper, room) };
}

test("a room is not stored before its result, and a newcomer's token waits for both", async () => {
  const { keeper, persistence } = persisted(duelRoom());
  const save = Promise.withResolvers<void>();
  persistence.waitFor(save.promise);
  const storing = persistence.store();
  await setImmediate();
  expect([await persistence.snapshot(), keeper.keep.mock.calls]).toEqual([undefined, []]);

  save.resolve();
  await storing;
  expect(keeper.keep).toHaveBeenCalled();
  expect(await persistence.snapshot()).toBeDefined();
});

test("a match's result has one id, whichever process finishes it, and another room's has another", async () => {
  const { persistence } = persisted(duelRoom());
  const resumed = persisted(restoredRoom({ ...(await persistence.snapshot())!, epoch: 2 }, config)).persistence;
  expect(resumed.resultIdOf("0.1")).toBe(persistence.resultIdOf("0.1"));
  expect(persisted(duelRoom()).persistence.resultIdOf("0.1")).not.toBe(persistence.resultIdOf("0.1"));
});
