import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import { TUNABLES } from "../../../shared/sim/tunables.ts";
import type { Readout } from "../../app/display/readout.ts";
import { useApp } from "../hooks/use-app.ts";
import { Face } from "../parts/face.tsx";
import { Icon } from "../parts/icon.tsx";
import { seatStyle } from "../parts/seat-name.tsx";
import { Wins } from "../room/line.tsx";
import { Meter } from "./meter.tsx";
import { STATUS_WORDS } from "./status-words.ts";

const LAST_SECONDS = 10;
const LOW_POISE = 25;

export function Scoreboard({ readout }: { readout: Readout }): JSX.Element {
  return (
    <div class="scoreboard" data-seats={readout.fighters.length}>
      {readout.fighters.map((_, seat) => (
        <FighterCard key={seat} readout={readout} seat={seat} />
      ))}
      <div class="centrepiece">
        <Clock readout={readout} />
        {modeOf(readout.setup.mode).isForaging ? <Harvest readout={readout} /> : <Bond readout={readout} />}
      </div>
    </div>
  );
}

interface SeatProps {
  readout: Readout;
  seat: number;
}

export function FighterCard({ readout, seat }: SeatProps): JSX.Element {
  const { presenter } = useApp();
  const fighter = readout.fighters[seat]!;
  const { isContest, isForaging } = modeOf(readout.setup.mode);
  const own = presenter.ownSeat.value === seat;
  const leads = useComputed(() => isContest && readout.ahead.value === seat);
  const low = useComputed(() => fighter.poise.value <= LOW_POISE);
  const label = useComputed(() => STATUS_WORDS[fighter.status.value].label ?? "");
  // With a status and the tongue's cooldown, a third chip would grow the row into the rival's.
  const crowded = useComputed(() => label.value !== "" && fighter.holdRest.value > 0);
  return (
    <section
      class="fighter"
      style={seatStyle(seat)}
      data-seat={seat}
      data-leads={leads}
      data-low={low}
      data-plight={fighter.status}
    >
      <div class="portrait">
        <Portrait readout={readout} seat={seat} />
        <Icon name="crown" />
      </div>
      <header class="row">
        <bdi class="name outlined">{fighter.name}</bdi>
        {own && <b class="you">you</b>}
        {isContest && <Rounds readout={readout} seat={seat} />}
      </header>
      {!isForaging && (
        <div class="poise">
          <Meter kind="poise" label="Poise" value={fighter.poise} />
          <span class="outlined" aria-hidden="true" translate={false}>
            {fighter.poise}
          </span>
        </div>
      )}
      <div class="reserves">
        <Meter kind="stamina" label="Stamina" value={fighter.stamina} />
        <Meter kind="wind-up" label="Wind-up" value={fighter.windUp} />
      </div>
      <footer class="row">
        <PartyWins seat={seat} />
        <b class="chip leads" hidden={crowded}>
          Leads
        </b>
        {isForaging && <b class="chip">Leaves: {fighter.leaves}</b>}
        <b class="chip status">{label}</b>
        <TongueRest readout={readout} seat={seat} />
      </footer>
    </section>
  );
}

/** The evening's score. */
function PartyWins({ seat }: { seat: number }): JSX.Element | null {
  const play = useApp().presenter.play.value;
  const room = play?.kind === "online" ? play.current.value.room : undefined;
  const member = room?.party && room.members.find((each) => each.seat === seat);
  return member ? <Wins member={member} /> : null;
}

/** It drains while the tongue cannot grab. */
function TongueRest({ readout, seat }: SeatProps): JSX.Element {
  const { holdRest } = readout.fighters[seat]!;
  const hidden = useComputed(() => holdRest.value === 0);
  const style = useComputed(() => `--fill:${holdRest.value}%`);
  return (
    <b class="chip tongue-rest" hidden={hidden} style={style}>
      No grab
    </b>
  );
}

function Portrait({ readout, seat }: SeatProps): JSX.Element {
  const { status, windUp } = readout.fighters[seat]!;
  const mood = useComputed(() =>
    status.value === "none" && windUp.value > 30 ? "cross" : STATUS_WORDS[status.value].mood,
  );
  return <Face seat={seat} mood={mood.value} />;
}

function Rounds({ readout, seat }: SeatProps): JSX.Element {
  const won = readout.fighters[seat]!.roundsWon.value;
  const needed = readout.setup.tuning.roundsToWin ?? TUNABLES.roundsToWin.value;
  return (
    <span class="pips" role="img" aria-label={`${won} of ${needed} rounds won`}>
      {Array.from({ length: needed }, (_, round) => (
        <i key={round} data-done={round < won} />
      ))}
    </span>
  );
}

function Clock({ readout }: { readout: Readout }): JSX.Element {
  const seconds = useComputed(() => {
    const phase = readout.phase.value;
    return phase === "fighting" ? readout.seconds.value : phase === "countdown" ? readout.heldSeconds.value : undefined;
  });
  const text = useComputed(() => seconds.value ?? (modeOf(readout.setup.mode).isContest ? "vs" : "&"));
  const urgent = useComputed(() => (seconds.value ?? Infinity) <= LAST_SECONDS);
  return (
    <div class="clock outlined" role="timer" translate={false} aria-label="Seconds left" data-urgent={urgent}>
      {text}
    </div>
  );
}

export function Bond({ readout }: { readout: Readout }): JSX.Element {
  const growing = useComputed(() => readout.bond.value > 0);
  return (
    <div class="shared-goal bond" data-active={growing}>
      <Icon name="heart" />
      <Meter kind="bond" label="Bond" value={readout.bond} />
    </div>
  );
}

function Harvest({ readout: { progress, goal } }: { readout: Readout }): JSX.Element {
  const share = useComputed(() => Math.min(100, Math.round((100 * progress.value) / Math.max(1, goal.value))));
  return (
    <div class="shared-goal harvest">
      <Icon name="leaf" />
      <Meter kind="harvest" label="Eaten" value={share} />
      <span class="outlined">
        {progress} / {goal}
      </span>
    </div>
  );
}
