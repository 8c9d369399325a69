import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { latestNotice, type OnlinePlay } from "../../app/play.ts";
import type { Readout } from "../../app/readout.ts";
import { useApp } from "../app-context.ts";
import { clockTime } from "../wording.ts";

const PICTURE_CHECK_MS = 500;

/** The deadline of each shutdown notice, on the page's clock. Module state, so that it survives a change of screen. */
const deadlines = new WeakMap<object, number>();

function Notice({ kind, children }: { kind: string; children: ComponentChildren }): JSX.Element {
  return (
    <p class="notice" role="status" data-notice={kind}>
      {children}
    </p>
  );
}

/** What is wrong with this page's connection, or with its server. */
export function LinkNotices({ play }: { play: OnlinePlay }): JSX.Element {
  const { status, ticket } = play.link.value;
  const draining = latestNotice(play, "draining");
  // The result screen speaks of a shutdown in its own words.
  const finished = useApp().presenter.readout.value?.phase.value === "finished";
  return (
    <>
      {status.kind === "reconnecting" && (
        <Notice kind="reconnecting">
          Connection lost. Reconnecting…{ticket.seatToken && ` Your seat is kept for ${status.secondsLeft} s.`}
        </Notice>
      )}
      {draining && !finished && <ShutdownNotice notice={draining} />}
    </>
  );
}

function ShutdownNotice({ notice }: { notice: { readonly seconds: number } }): JSX.Element {
  const nowMs = useSignal(performance.now());
  useLayoutEffect(() => {
    const timer = setInterval(() => (nowMs.value = performance.now()), 1000);
    return () => clearInterval(timer);
  }, [nowMs]);
  if (!deadlines.has(notice)) deadlines.set(notice, nowMs.value + notice.seconds * 1000);
  const seconds = Math.max(0, Math.round((deadlines.get(notice)! - nowMs.value) / 1000));
  return (
    <Notice kind="draining">
      Server shutting down in{" "}
      <span role="timer" aria-live="off">
        {clockTime(seconds)}
      </span>
    </Notice>
  );
}

/** What is wrong with the other fighters' connections. */
export function AbsenceNotices({ readout }: { readout: Readout }): JSX.Element {
  const { presenter } = useApp();
  const absent = readout.fighters.filter(
    ({ presence }, seat) => presence.value === "away" && !presenter.localSeats.value.includes(seat),
  );
  return (
    <>
      {readout.phase.value !== "finished" &&
        absent.map(({ name, graceSeconds }) => (
          <Notice kind="away">
            <bdi>{name}</bdi> has lost the connection, and forfeits in {graceSeconds} s.
          </Notice>
        ))}
    </>
  );
}

export function PictureNotice(): JSX.Element | null {
  const { engine } = useApp();
  const lost = useSignal(false);
  useLayoutEffect(() => {
    const timer = setInterval(() => (lost.value = engine.value?.scene.stats().contextLost ?? false), PICTURE_CHECK_MS);
    return () => clearInterval(timer);
  }, [engine, lost]);
  return lost.value ? <Notice kind="pictureLost">The browser dropped the picture. Bringing it back…</Notice> : null;
}
