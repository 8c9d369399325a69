/** A quick match's room is in the queue while exactly one person waits in it. */
import type { Ticket } from "../../shared/protocol/api.ts";
import type { LobbyEffect } from "./events.ts";
import { rulesOf } from "./kinds.ts";
import { RESERVATION_SECONDS, type Guest, type Lobby } from "./lobby.ts";

/** A caller who has not connected by now is no longer offered as a rival. */
const CONNECT_WITHIN_MS = 5000;

export interface Waiter {
  readonly guest?: Guest | undefined;
  /** Milliseconds since 1970. */
  readonly since: number;
  /** False for the moment between getting a reservation and using it. */
  readonly connected: boolean;
}

export function waiterIn(lobby: Lobby, nowMs: number): Waiter | undefined {
  const { bout, members, moveStartMs, createdAt } = lobby;
  if (!rulesOf(lobby).isPaired || bout > 0 || members.length !== 1) return undefined;
  if (moveStartMs !== undefined && nowMs - moveStartMs < RESERVATION_SECONDS * 1000) return undefined;
  const { status, admittedAtMs, guest } = members[0]!;
  const connected = status === "present";
  const isOnTheWay = status === "reserved" && nowMs - admittedAtMs < CONNECT_WITHIN_MS;
  return connected || isOnTheWay ? { guest, since: createdAt, connected } : undefined;
}

/** Two have been paired and have both connected, and their first match has not begun. */
export function awaitsConfirmation(lobby: Lobby): boolean {
  const connected = lobby.members.filter(({ status }) => status !== "reserved");
  return Boolean(rulesOf(lobby).isPaired) && lobby.bout === 0 && connected.length === 2;
}

export function takesPairedFighter(lobby: Lobby, nowMs: number): boolean {
  return lobby.members.length === 0 || waiterIn(lobby, nowMs) !== undefined;
}

/** A waiter is moved once. One who ignores the new ticket is back in the queue when it lapses, and rivals come here. */
export function canMoveWaiter(lobby: Lobby, nowMs: number): boolean {
  return !lobby.closure && lobby.moveStartMs === undefined && waiterIn(lobby, nowMs)?.connected === true;
}

export function endMove(lobby: Lobby, ticket: Ticket | undefined): LobbyEffect[] {
  const connection = lobby.members[0]?.connection;
  if (!ticket) lobby.moveStartMs = undefined;
  return ticket && connection ? [{ kind: "notify", connection, notice: { kind: "paired", ticket } }] : [];
}
