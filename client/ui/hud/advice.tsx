import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { createCoach, type Tip } from "../../app/coaching/coach.ts";
import type { GiraffeStatus, Readout } from "../../app/display/readout.ts";
import { useApp } from "../hooks/use-app.ts";
import { Keys } from "../widgets/keys.tsx";
import { SeatName } from "../parts/seat-name.tsx";
import { STATUS_WORDS } from "./status-words.ts";
import { useFrames } from "../hooks/use-frames.ts";

/** A tip takes priority over these statuses, since it names the mistake that caused them. */
const MINOR_STATUSES: readonly GiraffeStatus[] = ["none", "guarding", "dizzy", "leaning"];

const TIPS: Readonly<Record<Tip, (player: number) => JSX.Element | string>> = {
  turnLeft: (player) => (
    <>
      Turn left to face your rival <Keys action="body" direction="Left" player={player} most={1} />
    </>
  ),
  turnRight: (player) => (
    <>
      Turn right to face your rival <Keys action="body" direction="Right" player={player} most={1} />
    </>
  ),
  stepUp: (player) => (
    <>
      Out of reach. Walk closer <Keys action="body" direction="Up" player={player} most={1} />
    </>
  ),
  stepBack: (player) => (
    <>
      Too close to hit hard. Step back <Keys action="body" direction="Down" player={player} most={1} />
    </>
  ),
  otherSide: () => "Wind up on the side away from your rival.",
  windUp: () => "Wind up first: hold your neck aside until it glows red.",
  rest: () => "A tired neck hits softly. Rest it upright, or eat a leaf.",
  throw: () => "Throw it across! Holding a full wind-up burns stamina.",
  grabGuard: (player) => (
    <>
      A guard stops swings. Break it with a grab <Keys action="grab" player={player} most={1} />
    </>
  ),
  guard: () => "Guard: when its neck lights up, lean yours halfway toward its head.",
  guardSide: () => "Wrong side. Guard the side that its head is on.",
  guardLapsed: () => "You leaned too far, and wound up. Stop halfway.",
  dropGuard: () => "A grab breaks a guard. Guard only against a wind-up.",
  tongueResting: () => "Your tongue is resting, and cannot grab yet.",
  eat: (player) => (
    <>
      Your partner has a branch. Put your face in its leaves and hold <Keys action="lick" player={player} most={1} />
    </>
  ),
};

/** Shows each local player their giraffe's status, or a tip. */
export function Advice({ readout }: { readout: Readout }): JSX.Element {
  return (
    <>
      {useApp().presenter.localSeats.value.map((seat, player) => (
        <PlayerAdvice key={seat} readout={readout} seat={seat} player={player} />
      ))}
    </>
  );
}

interface PlayerProps {
  readout: Readout;
  seat: number;
  player: number;
}

function PlayerAdvice({ readout, seat, player }: PlayerProps): JSX.Element | null {
  const { presenter, settings, controls } = useApp();
  const { hints, callouts } = settings.current.value.hud;
  const { status, name } = readout.fighters[seat]!;
  const latestTip = useSignal<Tip | undefined>();
  useFrames(() => {
    const coach = createCoach(seat);
    return (frame) => void (latestTip.value = coach(frame, controls.intents(player).grip === 1));
  });
  // After a broken guard a giraffe cannot pull free, so the advice for `held` would be wrong.
  const wrenched = status.value === "held" && latestTip.value === "dropGuard";
  const tip = wrenched || (hints && MINOR_STATUSES.includes(status.value)) ? latestTip.value : undefined;
  const advice = tip ? TIPS[tip](player) : callouts && STATUS_WORDS[status.value].advice;
  if (!advice || readout.phase.value !== "fighting") return null;
  return (
    <p key={tip ?? status.value} class="notice advice" data-tip={tip} data-plight={tip ? undefined : status.value}>
      {presenter.localSeats.value.length > 1 && <SeatName seat={seat} name={name.value} />} {advice}
    </p>
  );
}
