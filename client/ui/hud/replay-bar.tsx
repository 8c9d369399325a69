import { useComputed, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { REPLAY_EXTENSION } from "../../../shared/protocol/replay/file.ts";
import { TICKS_PER_SECOND } from "../../../shared/protocol/tick.ts";
import type { ReplayPlay } from "../../app/play.ts";
import { useApp } from "../app-context.ts";
import { Button } from "../parts/button.tsx";
import { Choice } from "../parts/fields.tsx";
import { seatStyle } from "../parts/seat-name.tsx";
import { useWatch } from "../use-watch.ts";
import { clockTime } from "../wording.ts";
import { useFrames } from "./use-frames.ts";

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
/** The browser reads a download's address after the click has returned. */
const DOWNLOAD_GRACE_MS = 60_000;

export function ReplayBar({ play }: { play: ReplayPlay }): JSX.Element {
  const { navigation } = useApp();
  const { session } = play;
  const paused = useSignal(false);
  const ended = useSignal(false);
  const speed = useSignal(session.speed);
  const notch = useSignal(0);
  const time = useComputed(() => clockTime(notch.value / NOTCHES));
  const lastNotch = Math.ceil(session.lastTick / TICKS_A_NOTCH);
  useFrames(() => () => {
    ended.value = session.ended;
    notch.value = session.ended ? lastNotch : Math.floor(session.tick / TICKS_A_NOTCH);
  });
  useWatch(() => {
    session.paused = paused.value || navigation.screen.value !== "match";
    session.speed = speed.value;
  });
  const marks = useMemo(
    () =>
      session.blows.map(({ id, tick, actor }) => (
        <i key={id} style={`${seatStyle(actor)};left:${(100 * tick) / session.lastTick}%`} />
      )),
    [session],
  );

  function toggle(): void {
    if (ended.value) session.seek(0);
    paused.value = !ended.value && !paused.value;
  }

  const [icon, label] = ended.value
    ? (["again", "Play again"] as const)
    : paused.value
      ? (["play", "Play"] as const)
      : (["pause", "Pause"] as const);
  return (
    <div class="replay-bar" data-playing={!paused.value && !ended.value}>
      <div class="timeline">
        <span>{time}</span>
        <div>
          {marks}
          <input
            type="range"
            aria-label="Position"
            aria-valuetext={time}
            max={lastNotch}
            value={notch}
            onInput={(event) => session.seek((notch.value = event.currentTarget.valueAsNumber) * TICKS_A_NOTCH)}
          />
        </div>
        <span>{clockTime(lastNotch / NOTCHES)}</span>
      </div>
      <Button action="previous-blow" icon="previousBlow" label="Previous blow" onPress={() => session.jumpToBlow(-1)} />
      <Button action="play-pause" icon={icon} label={label} primary onPress={toggle} />
      <Button action="next-blow" icon="nextBlow" label="Next blow" onPress={() => session.jumpToBlow(1)} />
      <Choice
        label="Speed"
        action="speed"
        options={SPEEDS}
        value={speed.value}
        onChange={(next) => (speed.value = next)}
      />
      <Button action="download" icon="download" label="Download" onPress={() => save(play)} />
    </div>
  );
}

function save({ file, session }: ReplayPlay): void {
  const link = document.createElement("a");
  const played = new Date(session.playedAt).toJSON()?.slice(0, 19).replace(/\D/g, "-") ?? "replay";
  link.href = URL.createObjectURL(file);
  link.download = `necking-${played}${REPLAY_EXTENSION}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_GRACE_MS);
}
