import type { Config } from "../config/config.ts";
import type { CreateRunner } from "../match/messages.ts";
import type { DatagramPort } from "../transport/datagrams/datagram-port.ts";
import type { Capacity } from "../match/capacity.ts";
import type { Moderation } from "../access/moderation.ts";
import type { PendingWork } from "../base/pending-work.ts";
import type { Log } from "../base/log.ts";
import type { Metrics } from "../base/metrics.ts";
import type { RoomKeeper } from "../room/room-keeper.ts";
import type { Store } from "../store/store.ts";

/** What every part of one running server shares. */
export interface Services {
  readonly config: Config;
  readonly log: Log;
  readonly metrics: Metrics;
  readonly store: Store;
  readonly keeper: RoomKeeper;
  readonly createRunner: CreateRunner;
  readonly capacity: Capacity;
  readonly moderation: Moderation;
  readonly datagrams: DatagramPort;
  readonly pendingWork: PendingWork;
}
