import { signal, type Signal } from "@preact/signals";
import type { MatchEvent } from "../../shared/protocol/event.ts";
import { TICK_MS } from "../../shared/protocol/tick.ts";
import type { Changes } from "./history.ts";
import type { ReadyScene } from "./scenes.ts";
import type { Workbench } from "./workbench.ts";

export const SPEEDS = [0.05, 0.1, 0.25, 0.5, 1] as const;
/** A slower picture slows the match, and never makes it jump. */
const MAX_PICTURE_MS = 250;

/** Runs the workbench against the clock: play, pause, step, rewind. */
export class Playback {
  readonly changes: Signal<Changes>;
  readonly paused = signal(false);
  readonly speed = signal(1);
  /** Whether a scene starts over at its end, or stops there. */
  readonly loop = signal(true);
  readonly #bench: Workbench;
  readonly #latest: Signal<{ readonly bench: Workbench }>;
  #events: MatchEvent[] = [];
  #owedMs = 0;

  constructor(bench: Workbench) {
    this.#bench = bench;
    this.changes = signal(bench.changes);
    this.#latest = signal({ bench });
    this.changes.subscribe((changes) => {
      if (changes !== bench.changes) bench.retune(changes);
      this.#announce();
    });
  }

  /** A component that reads this is redrawn whenever the workbench changes. */
  get bench(): Workbench {
    return this.#latest.value.bench;
  }

  /** Call once a picture. Returns the events since the last call. */
  advance(elapsedMs: number): readonly MatchEvent[] {
    const { paused, speed, loop } = this;
    this.#owedMs = paused.value ? 0 : this.#owedMs + Math.min(elapsedMs, MAX_PICTURE_MS) * speed.value;
    for (; this.#owedMs >= TICK_MS && !paused.value; this.#owedMs -= TICK_MS) {
      // A scene does not restart while someone is pulling or steering.
      const over =
        this.#bench.atEnd && !this.#bench.grab && this.#bench.pilots.every((it) => it === "script" || it === "still");
      if (!over) this.#step();
      else if (loop.value) this.reset();
      else paused.value = true;
    }
    return this.#events.splice(0);
  }

  togglePause(): void {
    const { paused, loop } = this;
    if (paused.value && !loop.value && this.#bench.atEnd) this.reset();
    paused.value = !paused.value;
  }

  stepForward(): void {
    this.paused.value = true;
    this.#step();
  }

  /** Pauses at an index into the history. */
  seek(index: number): void {
    this.paused.value = true;
    this.#bench.seek(index);
    this.#announce();
  }

  stepBack(): void {
    this.seek(this.#bench.cursor - 1);
  }

  reset(scene?: ReadyScene): void {
    this.#bench.reset(scene);
    this.#announce();
  }

  drive(seat: number, pilot: string): void {
    this.#bench.pilots[seat] = pilot;
    this.#announce();
  }

  #announce(): void {
    this.#latest.value = { bench: this.#bench };
  }

  #step(): void {
    this.#events.push(...this.#bench.step());
    this.#announce();
  }
}
