import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { createCoach } from "../../app/coaching/coach.ts";
import type { Tip } from "../../app/coaching/tips.ts";
import type { GiraffeStatus, Readout } from "../../app/display/readout.ts";
import type { Direction } from "../../input/settings.ts";
import type { HintAction } from "../../input/source.ts";
import { useApp } from "../hooks/use-app.ts";
import { Keys } from "../widgets/keys.tsx";
import { SeatName } from "../parts/seat-name.tsx";
import { STATUS_WORDS } from "./status-words.ts";
import { useFrames } from "../hooks/use-frames.ts";

/** A tip takes priority over these statuses, since it names the mistake that caused them. */
const MINOR_STATUSES: readonly GiraffeStatus[] = ["none", "guarding", "dizzy", "leaning", "pulling"];

/** Each tip's words, and what to press. */
const TIPS: Readonly<Record<Tip, readonly [text: string, action?: HintAction, direction?: Direction]>> = {
  turnLeft: ["Turn left to face your rival", "body", "Left"],
  turnRight: ["Turn right to face your rival", "body", "Right"],
  stepUp: ["Out of reach. Walk closer", "body", "Up"],
  stepBack: ["Too close. Step back", "body", "Down"],
  otherSide: ["Wind up on the side away from your rival."],
  windUp: ["Wind up first: hold your neck aside until it glows red", "neck"],
  rest: ["A tired neck hits softly. Rest it upright, or eat a leaf."],
  throw: ["Throw it across! Holding a full wind-up burns stamina."],
  letGo: ["Letting go throws nothing. Aim across to the other side."],
  tongueIn: ["Put your tongue in. While it is out, you cannot wind up or guard."],
  grabGuard: ["A guard stops swings. Break it with a grab", "grab"],
  guard: ["Guard: when its neck lights up, lean yours halfway toward its head."],
  guardSide: ["Wrong side. Guard the side that its head is on."],
  guardLapsed: ["You leaned too far, and wound up. Stop halfway."],
  dropGuard: ["A grab breaks a guard. Guard only against a wind-up."],
  tongueResting: ["Your tongue is resting, and cannot grab yet."],
  awaitGuard: ["Too soon. Let go, and wait for its shield."],
  upright: ["Bring your neck upright, so that your tongue can reach its face."],
  dodge: ["Wait until its neck lights up, then back away at once", "body", "Down"],
  noRoom: ["The edge is behind you. Walk forward to make room", "body", "Up"],
  gently: ["Gently! Bring your neck upright, and keep it still."],
  groom: ["Groom its face with a long lick: keep holding", "lick"],
  forage: ["Face high leaves and wait for your partner to pull, or grab the orange pods yourself", "grab"],
  lowLeaves: ["The high leaves are gone. Put your face in low ones and hold", "lick"],
  bare: ["This branch is bare. Let go, and walk on."],
  eat: ["Your partner has a branch. Put your face in its leaves and hold", "lick"],
  leavesLeft: ["Your partner has a branch. Turn left to face its leaves", "body", "Left"],
  leavesRight: ["Your partner has a branch. Turn right to face its leaves", "body", "Right"],
  leavesAhead: ["Your partner has a branch. Walk up to its leaves", "body", "Up"],
  leavesAbove: ["The leaves are over your back. Step back", "body", "Down"],
};

function TipText({ tip, player }: { tip: Tip; player: number }): JSX.Element {
  const [text, action, direction] = TIPS[tip];
  return (
    <>
      {text} {action && <Keys action={action} direction={direction} player={player} most={1} />}
    </>
  );
}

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
  const advice = tip ? <TipText tip={tip} player={player} /> : callouts && STATUS_WORDS[status.value].advice;
  if (!advice || readout.phase.value !== "fighting") return null;
  return (
    <p key={tip ?? status.value} class="notice advice" data-tip={tip} data-plight={tip ? undefined : status.value}>
      {presenter.localSeats.value.length > 1 && <SeatName seat={seat} name={name.value} />} {advice}
    </p>
  );
}
