import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import type { Readout } from "../../app/display/readout.ts";
import { useApp } from "../hooks/use-app.ts";
import { verdictOf } from "../words/verdict.ts";
import { useRecentEvent } from "../hooks/use-recent-event.ts";

const START_CRY_MS = 900;

/** The large words between fights: pause, countdown, start, and how a round ended. */
export function Banner({ readout }: { readout: Readout }): JSX.Element {
  const { presenter } = useApp();
  const phase = readout.phase.value;
  const { isContest, isForaging } = modeOf(readout.setup.mode);
  const begun = useRecentEvent(({ kind }) => kind === "fight", START_CRY_MS);
  const count = useComputed(() => (readout.phase.value === "countdown" ? readout.seconds.value : 0));
  const paused = useComputed(
    () => presenter.play.value?.kind === "online" && !!presenter.play.value.current.value.room.pause,
  );
  const resumed = readout.heldSeconds.value !== undefined;
  const frame = presenter.frame();
  const ended = frame && (phase === "roundOver" || phase === "finished");
  const verdict = ended && verdictOf(frame, readout.decidingEvents.value, presenter.localSeats.value);
  return (
    <div class="banner outlined" data-kind={verdict ? "verdict" : "start"}>
      {paused.value && <h2>Paused</h2>}
      {phase === "countdown" && !paused.value && (
        <>
          {resumed ? <p>Resuming</p> : isContest && <p>Round {readout.round}</p>}
          <h2 key={count.value}>{count.value || 1}</h2>
        </>
      )}
      {phase === "fighting" && begun.value && (
        <h2>{resumed ? "Go!" : isForaging ? "Lunch!" : isContest ? "Neck!" : "Go!"}</h2>
      )}
      {verdict && (
        <>
          <h2>{verdict.headline}</h2>
          <p>{verdict.reason}</p>
        </>
      )}
    </div>
  );
}
