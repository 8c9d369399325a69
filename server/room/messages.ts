import { REMATCH } from "../../shared/protocol/lobby.ts";
import { BATCH, INTENT, SNAPSHOT_REQUEST } from "../../shared/protocol/messages.ts";
import type { LobbyEvent } from "../lobby/events.ts";
import type { ConnectionId } from "../lobby/lobby.ts";
import type { MatchLoop } from "./match-loop.ts";

/** A type that is a number carries bytes. A handler refuses a body by throwing a `MalformedError`. */
export type RoomMessage = { readonly type: string | number; readonly name: string } & (
  | { toLobby(connection: ConnectionId, body: unknown): LobbyEvent }
  /** Only a fighter may send one of these. */
  | { toLoop(loop: MatchLoop, seat: number, body: unknown): void }
);

/** Every message that a client may send. `name` is what a refusal calls it. */
export const ROOM_MESSAGES: readonly RoomMessage[] = [
  { type: INTENT, name: "intent", toLoop: (loop, seat, body) => loop.receiveIntent(seat, body) },
  { type: BATCH, name: "batch of intents", toLoop: (loop, seat, body) => loop.receiveBatch(seat, body as Uint8Array) },
  { type: SNAPSHOT_REQUEST, name: "snapshot request", toLoop: (loop, seat) => loop.requestSnapshot(seat) },
  { type: REMATCH, name: "rematch request", toLobby: (connection) => ({ kind: "rematchAsked", connection }) },
];
