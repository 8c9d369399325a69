import { signal, type ReadonlySignal } from "@preact/signals";
import { seenEndSchema, type LastMatch, type TabNotes } from "../../settings/tab-notes.ts";
import { latestNotice, type OnlinePlay } from "../model/play.ts";
import type { Presenter } from "../display/presenter.ts";
import { during, onChange } from "../platform/lifetime.ts";

/** A party's latest result, which outlasts the few seconds for which the room shows it, and a reload. */
export function keepLastMatch(
  play: OnlinePlay,
  presenter: Pick<Presenter, "play" | "readout" | "localSeats" | "frame">,
  notes: Pick<TabNotes, "lastMatchIn" | "noteLastMatch">,
  lifetime: AbortSignal,
): ReadonlySignal<LastMatch | undefined> {
  const { matchId } = play.current.peek().ticket;
  const last = signal(notes.lastMatchIn(matchId));
  const savedId = (): string | undefined => latestNotice(play, "saved")?.replayId;
  // The picture, which datagrams feed, may show the end before the room's state does, or after it.
  let isOutdated = false;
  function dropOutdated(): void {
    // Once it is saved, the replay's id tells whether the match is the same.
    if (isOutdated && !savedId()) last.value = undefined;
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
      const seen = seenEndSchema.parse({ view, seats, events, localSeats: presenter.localSeats.value });
      last.value = { ...last.value, seen: last.value?.seen ?? seen };
    },
  );
  during(
    lifetime,
    () => latestNotice(play, "cutShort"),
    () => (last.value = undefined),
  );
  during(lifetime, savedId, (replayId) => {
    // Another match may have been played while the page was away.
    const isSame = (last.value?.replayId ?? replayId) === replayId;
    last.value = { ...(isSame && last.value), replayId };
  });
  onChange(
    lifetime,
    () => last.value,
    (latest) => notes.noteLastMatch(matchId, latest),
  );
  return last;
}
