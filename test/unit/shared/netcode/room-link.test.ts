import { expect, test, vi } from "vitest";
import { MatchClient } from "../../../../shared/netcode/match-client.ts";
import { RoomLink, type RoomSocket } from "../../../../shared/netcode/room-link.ts";
import { RELAXED } from "../../../../shared/protocol/intent.ts";
import { PROTOCOL_VERSION } from "../../../../shared/protocol/messages.ts";
import { RoomState } from "../../../../shared/protocol/state.ts";

/** A spectator's link to a server that answers nothing, not even a ping. */
function openLink() {
  const room = {
    reconnection: { enabled: true },
    connection: { events: {}, send: () => {}, close: vi.fn<() => void>() },
    onStateChange: vi.fn<RoomSocket["onStateChange"]>(),
    onMessage: () => {},
    onLeave: () => {},
    ping: () => {},
    send: () => {},
    sendBytes: () => {},
    leave: () => Promise.resolve(),
  };
  const ends: unknown[] = [];
  const client = new MatchClient({ now: () => 0, readIntent: () => RELAXED });
  const listener = { onState: () => {}, onNotice: () => {}, onEnd: (cause: unknown) => void ends.push(cause) };
  return { room, ends, client, link: new RoomLink(room, {}, client, listener) };
}

test("a link that is silent for 4 s is closed, once", () => {
  const { room, ends, link } = openLink();
  for (let nowMs = 0; nowMs <= 4000; nowMs += 100) link.pump(nowMs);
  expect(ends).toEqual([]);
  for (const nowMs of [4100, 4200]) link.pump(nowMs);
  expect(ends).toEqual(["silent"]);
  expect(room.connection.close).toHaveBeenCalledOnce();
});

test("a page that was frozen for a minute does not blame the link", () => {
  const { ends, link } = openLink();
  for (const nowMs of [0, 60_000, 60_100]) link.pump(nowMs);
  expect(ends).toEqual([]);
});

test("a server with a newer protocol ends the link before its state is read", () => {
  const { room, ends } = openLink();
  room.onStateChange.mock.calls[0]![0](new RoomState().assign({ protocol: PROTOCOL_VERSION + 1 }));
  expect(ends).toEqual(["outdated"]);
});

test("a silent WebSocket is kept for as long as datagrams come", () => {
  const { ends, link, client } = openLink();
  for (let nowMs = 0; nowMs <= 6000; nowMs += 100) {
    link.pump(nowMs);
    client.meter.stats.silenceMs = 0;
  }
  expect(ends).toEqual([]);
  for (let nowMs = 6100; nowMs <= 7100; nowMs += 100) link.pump(nowMs);
  expect(ends).toEqual(["silent"]);
});
