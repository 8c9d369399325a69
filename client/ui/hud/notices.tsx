import type { ComponentChildren, JSX } from "preact";
import { isUnderWay } from "../../../shared/protocol/view.ts";
import { outageWords } from "../../app/model/outage-words.ts";
import { latestNotice, type OnlinePlay } from "../../app/model/play.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import type { Readout } from "../../app/display/readout.ts";
import { linkTo } from "../../app/platform/route.ts";
import { cutShortWords } from "../../app/model/failure.ts";
import type { Reconnecting } from "../../session/online/online-session.ts";
import { usePolled } from "../dom/effects.ts";
import { useApp } from "../hooks/use-app.ts";
import { isolated } from "../../isolated.ts";
import { clockTime, listOf } from "../words/formats.ts";

const ANNOUNCEMENT_SECONDS = 20;

/** The deadline of each timed notice, on the page's clock. Module state, so that it survives a change of screen. */
const deadlines = new WeakMap<object, number>();

/** How many of `seconds` are left, counted from when the notice was first shown. */
function useSecondsLeft(notice: object, seconds: number): number {
  if (!deadlines.has(notice)) deadlines.set(notice, performance.now() + seconds * 1000);
  usePolled(1000, () => performance.now());
  return Math.max(0, Math.round((deadlines.get(notice)! - performance.now()) / 1000));
}

function Notice({ kind, why, children }: { kind: string; why?: string; children: ComponentChildren }): JSX.Element {
  return (
    <p class="notice" role="status" data-notice={kind} data-why={why}>
      {children}
    </p>
  );
}

/** A screen reader would otherwise read the whole notice out again every second. */
function Timer({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <span role="timer" aria-live="off">
      {children}
    </span>
  );
}

/** What is wrong with this page's connection, or with its server. */
export function LinkNotices({ play }: { play: OnlinePlay }): JSX.Element {
  const { status, phase, room, cutShort } = play.current.value;
  // The result screen speaks of a shutdown in its own words.
  const draining = status.kind === "connected" && phase !== "finished" && latestNotice(play, "draining");
  const isHeld =
    !isUnderWay(phase) && latestNotice(play, "busy") && room.members.every(({ called, ready }) => !called || ready);
  const announcement = latestNotice(play, "announcement");
  return (
    <>
      {isHeld && <Notice kind="busy">The server is busy. Your match starts as soon as it has room.</Notice>}
      {announcement && <Announcement notice={announcement} />}
      {status.kind === "reconnecting" && <OutageNotice play={play} status={status} />}
      {draining && <ShutdownNotice notice={draining} what={room.party ? "party" : "match"} />}
      {cutShort && (
        <Notice kind="cutShort">
          {cutShortWords(cutShort)}{" "}
          {cutShort.replayId && (
            // In a tab of its own, since a party goes on in this one.
            <a href={linkTo({ page: "replay", id: cutShort.replayId }, location.href)} target="_blank">
              Watch the replay
            </a>
          )}
        </Notice>
      )}
    </>
  );
}

function Announcement({ notice }: { notice: { readonly text: string } }): JSX.Element | null {
  if (useSecondsLeft(notice, ANNOUNCEMENT_SECONDS) === 0) return null;
  return (
    <Notice kind="announcement">
      <small>From this server’s host</small>
      <bdi>{notice.text}</bdi>
    </Notice>
  );
}

function OutageNotice({ play, status }: { play: OnlinePlay; status: Reconnecting }): JSX.Element {
  const { ticket, room, phase } = play.current.value;
  const { cause, secondsLeft } = status;
  // A party keeps its members' scores however long they are away, so only a seat can be lost.
  const hasSeat = ticket.seatToken && (!room.party || (play.session.localSeats.length > 0 && isUnderWay(phase)));
  const kept = hasSeat && secondsLeft > 0 && <Timer>{secondsLeft} s</Timer>;
  return (
    <Notice kind="reconnecting" why={cause}>
      {outageWords(status, room.party ? "The party" : hasSeat && phase === "waiting" ? "Your seat" : "The match")}
      {cause === "unanswered" && (
        <small>
          {kept ? (
            <>If it is your own connection instead, your seat is kept for {kept}.</>
          ) : (
            "If this lasts, check your own connection."
          )}
        </small>
      )}
      {(cause === "dropped" || cause === "offline") && kept && <small>Your seat is kept for {kept}.</small>}
    </Notice>
  );
}

function ShutdownNotice({ notice, what }: { notice: { readonly seconds: number }; what: string }): JSX.Element {
  const seconds = useSecondsLeft(notice, notice.seconds);
  return (
    <Notice kind="draining">
      Server restarting in <Timer>{clockTime(seconds)}</Timer>
      <small>The {what} will be suspended, and then resume.</small>
    </Notice>
  );
}

/** This page fights, and every rival who is still in the match is away. */
export function isDeserted({ fighters }: Readout, [own]: readonly number[]): boolean {
  const rivals = fighters.filter(({ status }, seat) => seat !== own && status.value !== "forfeited");
  return own !== undefined && rivals.length > 0 && rivals.every(({ presence }) => presence.value === "away");
}

/** What is wrong with the other fighters' connections. */
export function AbsenceNotices({ readout }: { readout: Readout }): JSX.Element | null {
  const { presenter } = useApp();
  const play = presenter.play.value;
  // Without a connection of its own, the page's news of the others is stale.
  if (play?.kind !== "online" || play.current.value.status.kind !== "connected") return null;
  if (readout.phase.value === "finished") return null;
  const { pause } = play.current.value.room;
  const absent = readout.fighters.filter(
    ({ presence }, seat) => presence.value === "away" && !presenter.localSeats.value.includes(seat),
  );
  const forfeitSeconds = Math.max(...absent.map(({ graceSeconds }) => graceSeconds.value));
  const prize = isDeserted(readout, presenter.localSeats.value) && modeOf(readout.setup.mode).isContest;
  if (pause && absent.length > 0) {
    const names = listOf(absent.map(({ name }) => isolated(name.value)));
    const left = <Timer>{pause.seconds < 100 ? `${pause.seconds} s` : clockTime(pause.seconds)}</Timer>;
    return (
      <Notice kind="away" why={pause.cause}>
        {pause.cause === "restart"
          ? `The server has restarted. Waiting for ${names} to come back.`
          : `${names} ${absent.length > 1 ? "have" : "has"} lost the connection.`}
        <small>
          The match waits for {left} at most.{" "}
          {pause.cause === "restart" ? (
            "Then it ends with no winner."
          ) : forfeitSeconds > pause.seconds + 1 ? (
            <>
              Then it goes on, and they forfeit in <Timer>{forfeitSeconds} s</Timer>.
            </>
          ) : (
            `Then they forfeit${prize ? ", and you win" : ""}.`
          )}
        </small>
      </Notice>
    );
  }
  return (
    <>
      {absent.map(({ name, graceSeconds }) => (
        <Notice kind="away">
          <bdi class="name inline">{name}</bdi> has lost the connection, and forfeits in <Timer>{graceSeconds} s</Timer>
          .
        </Notice>
      ))}
    </>
  );
}

export function PictureNotice(): JSX.Element | null {
  if (useApp().presenter.picture.value !== "lost") return null;
  return (
    <Notice kind="pictureLost">
      The browser dropped the picture. Bringing it back…
      <small>If it stays away, close some tabs and reload the page.</small>
    </Notice>
  );
}
