import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useEffect } from "preact/hooks";
import { latestNotice, type OnlinePlay } from "../../app/play.ts";
import type { Readout } from "../../app/readout.ts";
import { useApp } from "../app-context.ts";

const PICTURE_CHECK_MS = 500;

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
  return (
    <>
      {status.kind === "reconnecting" && (
        <Notice kind="reconnecting">
          Connection lost. Reconnecting…{ticket.seatToken && ` Your seat is kept for ${status.secondsLeft} s.`}
        </Notice>
      )}
      {draining && (
        <Notice kind="draining">The server is shutting down. Matches have up to {draining.seconds} s to finish.</Notice>
      )}
    </>
  );
}

/** What is wrong with the other fighters' connections. */
export function AbsenceNotices({ readout }: { readout: Readout }): JSX.Element {
  const { theatre } = useApp();
  const absent = readout.fighters.filter(
    ({ presence }, seat) => presence.value === "away" && !theatre.localSeats.value.includes(seat),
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
  useEffect(() => {
    const timer = setInterval(() => (lost.value = engine.value?.scene.stats().contextLost ?? false), PICTURE_CHECK_MS);
    return () => clearInterval(timer);
  }, [engine, lost]);
  return lost.value ? <Notice kind="pictureLost">The browser dropped the picture. Bringing it back…</Notice> : null;
}
