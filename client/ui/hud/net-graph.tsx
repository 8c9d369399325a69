import type { JSX } from "preact";
import {
  HISTORY_SAMPLES,
  SAMPLE_MS,
  type Fallback,
  type NetSample,
  type NetStats,
} from "../../../shared/netcode/net-stats.ts";

const HEIGHT = 20;
const SAMPLES_A_SECOND = 1000 / SAMPLE_MS;

interface Trace {
  readonly label: string;
  readonly unit: string;
  /** The plot's top, unless a value goes higher. */
  readonly scale: number;
  readonly of: (sample: NetSample) => number;
  /** The figure beside it; undefined while it is not known. By default, the peak of the last second. */
  readonly figure?: (stats: NetStats) => number | undefined;
}

const TRACES: readonly Trace[] = [
  { label: "Ping", unit: "ms", scale: 150, of: (sample) => sample.pingMs },
  { label: "Loss", unit: "%", scale: 4, of: (sample) => sample.lostPackets, figure: ({ loss }) => loss && loss * 100 },
  { label: "Rollback", unit: "ticks", scale: 12, of: (sample) => sample.rollbackTicks },
  { label: "Correction", unit: "cm", scale: 20, of: (sample) => sample.correctionCm },
  { label: "Down", unit: "B/s", scale: 800, of: (sample) => sample.bytesIn, figure: (stats) => stats.bytesInPerSecond },
  { label: "Up", unit: "B/s", scale: 800, of: (sample) => sample.bytesOut, figure: (stats) => stats.bytesOutPerSecond },
];

const TRANSPORTS: Readonly<Record<NetStats["transport"], string>> = {
  webSocket: "By WebSocket (TCP)",
  datagrams: "By datagram (UDP)",
};

const FALLBACKS: Readonly<Record<Fallback, string>> = {
  spectator: "watching",
  syncing: "awaiting a snapshot",
  loading: "physics is loading",
  unavailable: "physics did not load",
  slow: "this device is too slow to predict",
  different: "this build differs from the server's",
};

export function NetGraph({ stats }: { stats: NetStats }): JSX.Element {
  return (
    <figure class="net-graph plate" aria-label="Net graph" data-transport={stats.transport}>
      {TRACES.map(({ label, unit, scale, of, figure }) => {
        const values = stats.history.map(of);
        const top = Math.max(scale, ...values);
        const start = HISTORY_SAMPLES - values.length;
        const bars = values.map((value, at) => `M${start + at} ${HEIGHT}v${(-HEIGHT * (value / top)).toFixed(1)}`);
        const shown = figure ? figure(stats) : Math.max(0, ...values.slice(-SAMPLES_A_SECOND));
        return (
          <div key={label}>
            <svg viewBox={`0 0 ${HISTORY_SAMPLES} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
              <path d={bars.join("")} />
            </svg>
            <span>{label}</span>
            <b>{shown === undefined ? "unknown" : `${Math.round(shown)} ${unit}`}</b>
          </div>
        );
      })}
      <figcaption>
        <b>{TRANSPORTS[stats.transport]}</b>
        <br />
        {stats.fallback
          ? `Interpolating ${Math.round(stats.delayMs)} ms behind: ${FALLBACKS[stats.fallback]}`
          : `Predicting ${stats.predictedTicks} ticks ahead, margin ${Math.round(stats.marginMs)} ms, ${stats.desyncs} desyncs, ${stats.phantomBlows} of ${stats.blows} blows withdrawn`}
      </figcaption>
    </figure>
  );
}
