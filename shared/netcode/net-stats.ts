/**
 * Why a client draws the server's poses instead of its own prediction. `syncing`: it awaits a snapshot, or the match
 * has not begun. `loading`: the physics engine is on its way. `unavailable`: it would not load. `slow`: this device
 * could not keep up. `different`: this build does not compute what the server's does.
 */
export type Fallback = "spectator" | "syncing" | "loading" | "unavailable" | "slow" | "different";

export const SAMPLE_MS = 100;
export const HISTORY_SAMPLES = 100;

/** What happened in one SAMPLE_MS. */
export interface NetSample {
  pingMs: number;
  /** The most ticks simulated again by one rollback. */
  rollbackTicks: number;
  /** The furthest that a rollback moved a head. */
  correctionCm: number;
  /** WebSocket payload. */
  bytesIn: number;
  bytesOut: number;
}

/** Live figures of one connection: the object stays the same and its values move. */
export interface NetStats {
  /** Undefined while predicting. */
  fallback: Fallback | undefined;
  /** The round trip; undefined until it is first measured. */
  pingMs: number | undefined;
  /** Since the server was last heard. Past about 1,000 the link is stalling. */
  silenceMs: number;
  /** How long before it was needed the latest intent reached the server; negative when late. */
  marginMs: number;
  /** How far the prediction runs ahead of the confirmed world. */
  predictedTicks: number;
  /** How far behind the newest patch the interpolated picture runs. */
  delayMs: number;
  /** Over the last second. */
  bytesInPerSecond: number;
  bytesOutPerSecond: number;
  /** Totals. `checks` counts checksums compared with the server's, and `desyncs` those that differed. */
  rollbacks: number;
  checks: number;
  desyncs: number;
  snapshots: number;
  /** Oldest first, HISTORY_SAMPLES at most. */
  readonly history: NetSample[];
}
