import type { Client } from "@colyseus/core";
import { CLOSE_CODES, NOTICE, type RoomNotice } from "../../../shared/protocol/lobby.ts";
import { TokenBucket } from "../../base/token-bucket.ts";
import type { Metrics } from "../../base/metrics.ts";

const MISTAKES_AT_ONCE = 100;
const MISTAKES_A_SECOND = 5;

const buckets = new WeakMap<Client, TokenBucket>();

/** Tells a client why its message was not accepted, and disconnects one that has too many refused. */
export function refuseMessage(client: Client, error: string, metrics: Metrics): void {
  const nowMs = performance.now();
  const bucket = buckets.get(client) ?? new TokenBucket(MISTAKES_AT_ONCE, MISTAKES_A_SECOND, nowMs);
  buckets.set(client, bucket);
  metrics.refusals.inc({ cause: "badMessage" });
  if (bucket.take(nowMs)) client.send(NOTICE, { kind: "refused", error } satisfies RoomNotice);
  else client.leave(CLOSE_CODES.misbehaved, "Too many messages were refused.");
}
