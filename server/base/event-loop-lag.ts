import { monitorEventLoopDelay } from "node:perf_hooks";
import { Gauge, type Registry } from "prom-client";

/** The monitor wakes the process at this period. */
const PERIOD_MS = 50;
const PERCENTILES = [50, 90, 99];

/** Replaces prom-client's lag gauges, which count the monitor's own period as lag. Each covers the time since the last scrape. */
export function measureEventLoopLag(registry: Registry): () => void {
  const delays = monitorEventLoopDelay({ resolution: PERIOD_MS });
  delays.enable();
  const beyondPeriod = (nanoseconds: number): number => Math.max(0, nanoseconds / 1e9 - PERIOD_MS / 1000);
  const readings: Record<string, () => number> = {
    min: () => beyondPeriod(delays.min),
    max: () => beyondPeriod(delays.max),
    mean: () => beyondPeriod(delays.mean),
    stddev: () => delays.stddev / 1e9,
    ...Object.fromEntries(PERCENTILES.map((rank) => [`p${rank}`, () => beyondPeriod(delays.percentile(rank))])),
  };
  const updates = Object.entries(readings).map(([statistic, read]) => {
    const name = `nodejs_eventloop_lag_${statistic}_seconds`;
    registry.removeSingleMetric(name);
    const gauge = new Gauge({ name, help: `How late timers ran: ${statistic}.`, registers: [registry] });
    return () => gauge.set(delays.count > 0 ? read() : 0);
  });
  return () => {
    for (const update of updates) update();
    delays.reset();
  };
}
