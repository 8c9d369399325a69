import { useComputed, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { REPLAY_EXTENSION } from "../../../shared/protocol/replay/file.ts";
import { TICKS_PER_SECOND, ticksIn } from "../../../shared/protocol/tick.ts";
import type { ReplayPlay } from "../../app/model/play.ts";
import { sharedLink } from "../../app/platform/route.ts";
import { fileNameAt, saveFile } from "../../app/platform/save-file.ts";
import { runUpSecondsOf, wordsOf, type Highlight } from "../../session/highlights.ts";
import { useApp } from "../hooks/use-app.ts";
import { copyText } from "../dom/copy-text.ts";
import { Button } from "../parts/button.tsx";
import { boundTo, Choice } from "../parts/fields.tsx";
import { HighlightIcon } from "../parts/highlight-icon.tsx";
import { seatStyle } from "../parts/seat-name.tsx";
import { useLifetime, useWatch } from "../dom/effects.ts";
import { isolated } from "../../isolated.ts";
import { clockTime } from "../words/formats.ts";
import { useFrames } from "../hooks/use-frames.ts";

const SPEEDS = [
  [0.25, "¼×"],
  [0.5, "½×"],
  [1, "1×"],
  [2, "2×"],
  [4, "4×"],
] as const;
/** The slider's notches a second. */
const NOTCHES = 2;
const TICKS_A_NOTCH = TICKS_PER_SECOND / NOTCHES;
/** Blows that are closer than one in this many of the bar share a mark. */
const MOST_MARKS = 500;
const COPIED_MS = 2000;

export function ReplayBar({ play }: { play: ReplayPlay }): JSX.Element {
  const { navigation, clips } = useApp();
  const { session } = play;
  const paused = useSignal(false);
  const ended = useSignal(false);
  const dragging = useSignal(false);
  const speed = useSignal(session.speed);
  const notch = useSignal(0);
  const time = useComputed(() => clockTime(notch.value / NOTCHES));
  const lastNotch = Math.ceil(session.lastTick / TICKS_A_NOTCH);
  useFrames(() => () => {
    ended.value = session.ended;
    notch.value = session.ended ? lastNotch : Math.floor(session.tick / TICKS_A_NOTCH);
  });
  useWatch(() => {
    session.paused = paused.value || dragging.value || navigation.screen.value !== "match";
    session.speed = speed.value;
  });
  useLifetime((signal) => {
    for (const type of ["pointerup", "pointercancel"])
      addEventListener(type, () => (dragging.value = false), { signal });
  });
  const marks = useMemo(
    () =>
      [
        ...new Map(
          session.blows.map((blow) => [Math.round((MOST_MARKS * blow.tick) / session.lastTick), blow]),
        ).values(),
      ].map(({ id, tick, actor }) => (
        <i key={id} style={`${seatStyle(actor)};left:${(100 * tick) / session.lastTick}%`} />
      )),
    [session],
  );

  function toggle(): void {
    if (ended.value) session.seek(0);
    paused.value = !ended.value && !paused.value;
  }

  const download = (): void => saveFile(play.file, `${fileNameAt(session.playedAt)}${REPLAY_EXTENSION}`);
  const [icon, label] = ended.value
    ? (["again", "Play again"] as const)
    : paused.value
      ? (["play", "Play"] as const)
      : (["pause", "Pause"] as const);
  return (
    <div class="replay-bar row wrap plate" data-playing={!paused.value && !ended.value && !dragging.value}>
      <div class="timeline row" data-highlighted={session.highlights.length > 0}>
        <span>{time}</span>
        <div>
          <HighlightMarks session={session} onJump={() => (paused.value = false)} />
          {marks}
          <input
            type="range"
            aria-label="Position"
            aria-valuetext={time}
            max={lastNotch}
            value={notch}
            onPointerDown={() => (dragging.value = true)}
            onInput={(event) => session.seek((notch.value = event.currentTarget.valueAsNumber) * TICKS_A_NOTCH)}
          />
        </div>
        <span>{clockTime(lastNotch / NOTCHES)}</span>
      </div>
      <Button
        action="previous-blow"
        icon="previousBlow"
        label="Previous blow"
        twice="repeats"
        onPress={() => session.jumpToBlow(-1)}
      />
      <Button action="play-pause" icon={icon} label={label} primary onPress={toggle} />
      <Button
        action="next-blow"
        icon="nextBlow"
        label="Next blow"
        twice="repeats"
        onPress={() => session.jumpToBlow(1)}
      />
      <Choice label="Speed" action="speed" options={SPEEDS} {...boundTo(speed)} />
      <div class="replay-sharing">
        <Button action="clip" icon="film" onPress={() => clips.save(play.file, session.tick)}>
          Clip
        </Button>
        {play.replayId && <CopyMoment play={play} replayId={play.replayId} />}
        <Button action="download" icon="download" label="Download the replay" onPress={download} />
      </div>
    </div>
  );
}

/** Its label says for a moment that the link is copied. */
function CopyMoment({ play, replayId }: { play: ReplayPlay; replayId: string }): JSX.Element {
  const { server, navigation } = useApp();
  const copied = useSignal(false);
  async function copy(): Promise<void> {
    const route = { page: "replay", id: replayId, seconds: Math.floor(play.session.tick / TICKS_PER_SECOND) } as const;
    copied.value = await copyText(sharedLink(route, location.href, server.current.value?.site).link);
    // The menu has the link in a field.
    if (!copied.value) navigation.open("pause");
    setTimeout(() => (copied.value = false), COPIED_MS);
  }
  const label = copied.value ? "Copied" : "Copy a link to this moment";
  return (
    <Button
      action="copy-moment"
      icon={copied.value ? "tick" : "link"}
      label={label}
      done={copied.value}
      onPress={copy}
    />
  );
}

function HighlightMarks({ session, onJump }: { session: ReplayPlay["session"]; onJump: () => void }): JSX.Element {
  function jump(highlight: Highlight): void {
    session.seek(ticksIn(runUpSecondsOf(highlight)));
    onJump();
  }
  return (
    <div class="highlights" role="group" aria-label="Highlights">
      {session.highlights
        .toSorted((a, b) => a.tick - b.tick)
        .map((highlight) => {
          const { kind, tick, actor } = highlight;
          const words = `${clockTime(tick / TICKS_PER_SECOND)}: ${wordsOf(highlight, session.names.map(isolated))}`;
          return (
            <button
              key={tick}
              type="button"
              data-action="highlight"
              data-highlight={kind}
              aria-label={words}
              title={words}
              style={`${seatStyle(actor)};left:${(100 * tick) / session.lastTick}%`}
              onClick={() => jump(highlight)}
            >
              <HighlightIcon kind={kind} />
            </button>
          );
        })}
    </div>
  );
}
