import { ClientState, SchemaSerializer, type Room } from "@colyseus/core";
import { Decoder } from "@colyseus/schema";
import { expect, test } from "vitest";
import { sendPatchCopies } from "../../server/colyseus/patch-copy.ts";
import { MatchState } from "../../shared/protocol/state.ts";

test("spectators share one encoding of a patch, and it stays intact while a slow one's socket holds it", () => {
  const state = new MatchState();
  const serializer = new SchemaSerializer<MatchState>();
  serializer.reset(state);
  const held: Uint8Array[][] = [[], [], []];
  const clients = held.map((patches, index) => ({
    state: index < 2 ? ClientState.JOINED : ClientState.JOINING,
    raw: (patch: Uint8Array) => patches.push(patch),
  }));
  const room = { clients, _serializer: serializer } as unknown as Room;
  sendPatchCopies(room);
  for (state.tick = 1; state.tick <= 3; state.tick++) serializer.applyPatches(room.clients);

  const decoder = new Decoder(new MatchState());
  const ticks = held[0]!.map((patch) => (decoder.decode(patch, { offset: 1 }), decoder.state.tick));
  expect(ticks).toEqual([1, 2, 3]);
  held[1]!.forEach((patch, index) => expect(patch).toBe(held[0]![index]));
  expect(held[2]).toEqual([]);
});
