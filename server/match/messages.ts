/** All that a room and a runner say to each other. It is plain data, which `postMessage` could carry. */
import type { Intent } from "../../shared/protocol/intent.ts";
import type { Batch } from "../../shared/protocol/messages.ts";
import type { IntentPacket } from "../../shared/protocol/packets.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import type { MatchUpdate } from "../../shared/protocol/state-writer.ts";
import type { Ending } from "../../shared/protocol/view.ts";
import type { Outcome } from "../lobby/events.ts";
import type { ConnectionId } from "../lobby/lobby.ts";
import type { ClaimedRoom } from "../store/rooms.ts";
import type { StoredMatch } from "./stored-match.ts";

/** What the store has of a match that was under way. */
export interface MatchRemains extends Pick<ClaimedRoom, "parts" | "result"> {
  readonly match: StoredMatch | undefined;
}

export interface MatchOrder {
  readonly setup: MatchSetup;
  /** Batches for another bout are ignored. */
  readonly bout: number;
  readonly remains?: MatchRemains | undefined;
}

/** What a fighter sends, once it has been checked. */
export type FighterInput =
  | { kind: "intent"; intent: Intent }
  | { kind: "batch"; batch: Batch }
  | { kind: "packet"; packet: IntentPacket }
  | { kind: "snapshotRequest" };

export type RunnerCommand =
  /** Answered at once with an `update`. */
  | { kind: "start" }
  | (FighterInput & { seat: number; connection: ConnectionId })
  /** The seat has another connection, or none. */
  | { kind: "resetFeed"; seat: number }
  | { kind: "forfeit"; seat: number }
  /** With `wantsPause`, the match stops at the first fair moment, and waits behind a countdown. */
  | { kind: "attendance"; connectedSeats: readonly number[]; wantsPause: boolean }
  /** Answered with a `checkpoint`. */
  | { kind: "takeCheckpoint" }
  /** The last one is committed. Until then, each later one holds it too. */
  | { kind: "checkpointStored" }
  /** Answered with a `result`, even after `close`. A match that has not finished halts. */
  | { kind: "takeResult"; names: readonly string[]; playedAt: number }
  /** The match stops for good. */
  | { kind: "halt" }
  | { kind: "close" };

export interface Checkpoint {
  readonly match: StoredMatch;
  /** The first checkpoint of a match, or of a resumed one, holds all of it. */
  readonly replacesParts: boolean;
  /** Those that have changed, by number, and not yet compressed. */
  readonly parts: ReadonlyMap<number, Uint8Array>;
}

export interface PlayedMatch {
  readonly ending: Ending;
  readonly ticks: number;
  readonly seats: readonly { readonly won: boolean; readonly roundsWon: number }[];
  readonly replay: Uint8Array;
}

/** Unless it is `exact`, the round starts again. */
export type ResumeFit = "exact" | "otherBuild" | "damaged";

/** For the connection that sent the seat's last input. One that has replaced it could not read this. */
export interface FighterMessage {
  readonly connection: ConnectionId;
  readonly type: number;
  readonly bytes: Uint8Array;
}

/** Its view is the runner's own, and holds only until the runner's next tick. */
export interface RunnerUpdate extends MatchUpdate {
  /** Feeds and snapshots, which belong in the same packet as the patch. */
  readonly messages: readonly FighterMessage[];
  /** Since the last update: fighting ticks of connected people, by whether their own intent had come. */
  readonly intentTicks: { readonly onTime: number; readonly missed: number };
}

/**
 * Reports arrive in order, and every change of phase has an `update` of its own. So when a room gets a checkpoint, its
 * lobby has heard all that the checkpoint holds, and the two can be stored together.
 */
export type RunnerReport =
  /** Before the first update. `outcome` is set if an earlier process saw the match finish. */
  | { kind: "resumed"; fit: ResumeFit; outcome: Outcome | undefined }
  | ({ kind: "update" } & RunnerUpdate)
  | ({ kind: "checkpoint" } & Checkpoint)
  | ({ kind: "result" } & PlayedMatch)
  /** The match has halted. */
  | { kind: "failed"; error: unknown };

/** Returns where to send the new runner its commands. */
export type CreateRunner = (
  order: MatchOrder,
  report: (report: RunnerReport) => void,
) => (command: RunnerCommand) => void;
