import type { JSX } from "preact";
import type { Controls } from "../../input/controls.ts";
import { TICK_SECONDS, ticksIn } from "../../../shared/protocol/tick.ts";
import { playerColour } from "../../palette.ts";
import { summarise, HISTORY_TICKS, type Sample } from "../history.ts";
import { SPEEDS, type Playback } from "../playback.ts";
import { Figures } from "./figures.tsx";

/** The top of the chart, in m/s. */
const CHART_SPEED = 16;
/** Events are named on this many rows in turn, so that neighbours do not overprint. */
const EVENT_ROWS = 3;

/** The playback buttons, over a chart of head speeds that is also the rewind slider. */
export function Timeline({
  playback,
  controls,
}: {
  readonly playback: Playback;
  readonly controls: Controls;
}): JSX.Element {
  const { history, before, moment } = playback.bench;
  const [now, then] = [summarise(history), summarise(before)];
  const compare = (key: keyof typeof now, factor: number, unit: string): string =>
    `${(now[key] * factor).toFixed(1)}${unit}${before.length > 0 ? ` (was ${(then[key] * factor).toFixed(1)})` : ""}`;
  return (
    <footer class="transport">
      <div class="buttons">
        <button title={controls.shortcutLabel("r")} onClick={() => playback.reset()}>
          Reset
        </button>
        <button title={controls.shortcutLabel(",")} onClick={() => playback.stepBack()}>
          Back
        </button>
        <button title={controls.shortcutLabel("p")} class="play" onClick={() => playback.togglePause()}>
          {playback.paused.value ? "Play" : "Pause"}
        </button>
        <button title={controls.shortcutLabel(".")} onClick={() => playback.stepForward()}>
          Step
        </button>
        {SPEEDS.map((speed) => (
          <button
            key={speed}
            aria-pressed={speed === playback.speed.value}
            onClick={() => (playback.speed.value = speed)}
          >
            {speed}×
          </button>
        ))}
        <label>
          <input
            type="checkbox"
            checked={playback.loop.value}
            onChange={() => (playback.loop.value = !playback.loop.value)}
          />{" "}
          Loop
        </label>
      </div>
      <Chart playback={playback} />
      <Figures
        rows={[
          ["Tick", `${moment.tick} (${(moment.tick * TICK_SECONDS).toFixed(2)} s)`],
          ["Peak head speed", compare("peakHeadSpeed", 1, " m/s")],
          ["Hardest blow", compare("hardestBlow", 100, "%")],
        ]}
      />
    </footer>
  );
}

function Chart({ playback }: { readonly playback: Playback }): JSX.Element {
  const { history, before, cursor, scene } = playback.bench;
  const first = history[0]!.tick;
  const span = Math.max(history.length - 1, Math.min(HISTORY_TICKS, ticksIn(scene.seconds)));
  const across = (tick: number): string => `${((tick - first) / span) * 100}%`;
  const curve = (samples: readonly Sample[], seat: number): string =>
    samples.map(({ tick, heads }) => `${tick - first},${(CHART_SPEED - heads[seat]!.speed).toFixed(2)}`).join(" ");
  const marks = history.flatMap(({ tick, events }) => events.map((event) => ({ tick, event })));
  return (
    <div class="chart">
      <svg viewBox={`0 0 ${span} ${CHART_SPEED}`} preserveAspectRatio="none" aria-hidden="true">
        <polyline class="before" points={curve(before, 0)} />
        {[1, 0].map((seat) => (
          <polyline key={seat} stroke={playerColour(seat).hex} points={curve(history, seat)} />
        ))}
      </svg>
      <small>Head speed, 0–{CHART_SPEED} m/s</small>
      {marks.map(({ tick, event }) => (
        <mark key={event.id} style={{ left: across(tick), "--row": event.id % EVENT_ROWS }}>
          {event.kind}
        </mark>
      ))}
      <i style={{ left: across(first + cursor) }} />
      <input
        type="range"
        aria-label="Rewind"
        max={span}
        value={cursor}
        onInput={({ currentTarget }) => playback.seek(currentTarget.valueAsNumber)}
      />
    </div>
  );
}
