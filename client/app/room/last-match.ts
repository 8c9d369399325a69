import { signal, type ReadonlySignal } from "@preact/signals";
import type { MatchEvent } from "../../../shared/protocol/event.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import { latestNotice, type OnlinePlay } from "../model/play.ts";
import type { Presenter } from "../display/presenter.ts";
import { during, onChange } from "../platform/lifetime.ts";

/** A party's latest result, which outlasts the few seconds for which the room shows it. */
export interface LastMatch {
  /** Absent if the page was not showing the room when the match ended. */
  readonly seen?: {
    readonly frame: Pick<Frame, "view" | "seats">;
    readonly events: readonly MatchEvent[];
    readonly localSeats: readonly number[];
  };
  /** Absent until the match is saved. */
  readonly replayId?: string;
}

export function keepLastMatch(
  play: OnlinePlay,
  presenter: Pick<Presenter, "play" | "readout" | "localSeats" | "frame">,
  lifetime: AbortSignal,
): ReadonlySignal<LastMatch | undefined> {
  const last = signal<LastMatch | undefined>();
  // The picture, which datagrams feed, may show the end before the room's state does, or after it.
  let isOutdated = false;
  function dropOutdated(): void {
    if (isOutdated) last.value = undefined;
    isOutdated = false;
  }
  onChange(
    lifetime,
    () => play.current.value.phase === "finished",
    (finished) => (finished ? dropOutdated() : (isOutdated = true)),
  );
  during(
    lifetime,
    () => presenter.play.value === play && presenter.readout.value?.phase.value === "finished",
    () => {
      dropOutdated();
      const { view, seats } = presenter.frame()!;
      const events = presenter.readout.value!.decidingEvents.value;
      const seen = { frame: structuredClone({ view, seats }), events, localSeats: presenter.localSeats.value };
      last.value = { ...last.value, seen };
    },
  );
  during(
    lifetime,
    () => latestNotice(play, "cutShort"),
    () => (last.value = undefined),
  );
  during(
    lifetime,
    () => latestNotice(play, "saved"),
    ({ replayId }) => (last.value = { ...last.value, replayId }),
  );
  return last;
}
