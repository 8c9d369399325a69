import type { JSX } from "preact";
import type { OnlinePlay } from "../../app/model/play.ts";
import { usePolled } from "../dom/effects.ts";
import { useApp } from "../hooks/use-app.ts";
import { Icon } from "../parts/icon.tsx";
import { NetGraph } from "./net-graph.tsx";

const REFRESH_MS = 250;
const STALL_MS = 1000;
/** A round trip below each of these lights one more bar. */
const BAR_LIMITS_MS = [Infinity, 180, 90];

/** The ping indicator, which opens the net graph, and the size of the audience. */
export function NetStatus({ play }: { play: OnlinePlay }): JSX.Element {
  const { settings, controls } = useApp();
  const { netGraph } = settings.current.value.hud;
  const { room, status } = play.current.value;
  const { spectators } = room;
  const stats = usePolled(REFRESH_MS, () => ({ ...play.session.stats }), play);
  const { pingMs, silenceMs } = stats;
  const stalled = status.kind !== "connected" || silenceMs > STALL_MS;
  const bars = stalled || pingMs === undefined ? 0 : BAR_LIMITS_MS.filter((limit) => pingMs < limit).length;
  return (
    <>
      {spectators > 0 && (
        <span class="badge plate" data-spectators={spectators} aria-label={`${spectators} watching`}>
          <Icon name="eye" /> {spectators}
        </span>
      )}
      <button
        type="button"
        class="badge ping plate"
        title={`Ping. Press for the net graph (${controls.shortcutLabel("n")})`}
        data-action="net-graph"
        data-default={false}
        data-bars={bars}
        aria-pressed={netGraph}
        onClick={(event) => {
          settings.change("hud", { netGraph: !netGraph });
          event.currentTarget.blur();
        }}
      >
        {BAR_LIMITS_MS.map((limit, bar) => (
          <i key={limit} data-lit={bar < bars} />
        ))}
        {stalled ? "no signal" : `${pingMs === undefined ? "…" : Math.round(pingMs)} ms`}
      </button>
      {netGraph && <NetGraph stats={stats} />}
    </>
  );
}
