import { HISTORY_SAMPLES, NetSample, NetStats, SAMPLE_MS } from "./net-stats.ts";

export class NetMeter {
  readonly stats = new NetStats();
  /** The one that is being taken. */
  sample = new NetSample();
  #sampleEndMs = 0;

  noteRollback(ticks: number): void {
    this.stats.rollbacks++;
    this.sample.rollbackTicks = Math.max(this.sample.rollbackTicks, ticks);
  }

  noteCorrection(metres: number): void {
    this.sample.correctionCm = Math.max(this.sample.correctionCm, metres * 100);
  }

  noteCheck(agreed: boolean): void {
    this.stats.checks++;
    if (!agreed) this.stats.desyncs++;
  }

  /** Closes the samples whose time is up. After a gap, the first sample gets all the counts and the rest are empty. */
  update(nowMs: number): void {
    if (nowMs < this.#sampleEndMs) return;
    const { stats } = this;
    if (nowMs > this.#sampleEndMs + HISTORY_SAMPLES * SAMPLE_MS) this.#sampleEndMs = nowMs;
    for (; this.#sampleEndMs <= nowMs; this.#sampleEndMs += SAMPLE_MS) {
      this.sample.pingMs = stats.pingMs ?? 0;
      if (stats.history.push(this.sample) > HISTORY_SAMPLES) stats.history.shift();
      this.sample = new NetSample();
    }
    const lastSecond = stats.history.slice(-1000 / SAMPLE_MS);
    stats.bytesInPerSecond = lastSecond.reduce((sum, sample) => sum + sample.bytesIn, 0);
    stats.bytesOutPerSecond = lastSecond.reduce((sum, sample) => sum + sample.bytesOut, 0);
    const packets = stats.history.reduce((sum, sample) => sum + sample.packets, 0);
    const lost = stats.history.reduce((sum, sample) => sum + sample.lostPackets, 0);
    stats.loss = stats.transport === "datagrams" && packets > 0 ? Math.min(1, lost / packets) : undefined;
  }
}
