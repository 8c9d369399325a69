import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { CHEERS, CHEERS_AT_ONCE, type Cheer } from "../../../shared/protocol/party.ts";
import type { MemberView } from "../../../shared/protocol/room-view.ts";
import { clamp } from "../../../shared/math/scalar.ts";
import { CHEER_REFILL_MS } from "../../app/room/cheering.ts";
import { useApp } from "../hooks/use-app.ts";
import { useFrames } from "../hooks/use-frames.ts";
import { useHardware } from "../hooks/use-hardware.ts";
import { Face } from "../parts/face.tsx";
import { Icon } from "../parts/icon.tsx";
import type { VisitProps } from "./parts.tsx";
import { CHEER_LOOKS } from "./words.ts";

/** More would cover the fight. */
const MOST_FROM_CROWD = 4;
/** Low on the neck, where a bubble hides no head. */
const ANCHOR_VERTEBRA = 0;

/** The cheers' buttons, how many may be sent now, and the mute. A spectator has only the mute. */
export function CheerBar({ visit: { cheering, own } }: VisitProps): JSX.Element {
  const { settings } = useApp();
  const keyed = useHardware() === "keyboard";
  const heard = settings.current.value.hud.cheers;
  const left = cheering.left.value;
  const mute = heard ? "Mute the others' cheers" : "Hear the others' cheers";
  return (
    <div class="cheer-bar" role="group" aria-label="Cheers" data-no-steer data-left={left}>
      {own.value &&
        CHEERS.map((cheer, index) => (
          // Not `disabled`, which would take the focus from a pad.
          <button
            key={cheer}
            type="button"
            data-action={`cheer-${cheer}`}
            data-default={false}
            data-silent
            aria-disabled={left === 0}
            onClick={() => cheering.send(cheer)}
          >
            <Face seat={-1} mood={CHEER_LOOKS[cheer].mood} />
            <span>{CHEER_LOOKS[cheer].words}</span>
            {keyed && <kbd aria-hidden="true">{index + 1}</kbd>}
          </button>
        ))}
      <button
        type="button"
        data-action="mute-cheers"
        data-default={false}
        aria-pressed={!heard}
        title={mute}
        onClick={() => settings.change("hud", { cheers: !heard })}
      >
        <Icon name={heard ? "sound" : "muted"} />
        <span>{heard ? (own.value ? "Mute" : "Mute cheers") : "Muted"}</span>
      </button>
      {own.value && (
        <div class="cheers-left" role="img" aria-label={`${left} cheers left`} style={`--refill:${CHEER_REFILL_MS}ms`}>
          {Array.from({ length: CHEERS_AT_ONCE }, (_, at) => (
            <i key={at} data-state={at < left ? "full" : at === left ? "filling" : "empty"} />
          ))}
        </div>
      )}
    </div>
  );
}

/** Cheers over the scene: at the sender's giraffe if it is in the picture, and otherwise from the crowd. */
export function CheerBubbles({ visit }: VisitProps): JSX.Element {
  const { members } = visit.play.current.value.room;
  const staged = visit.warmUp.value !== "on";
  const bubbles = visit.cheering.heard.value.flatMap(({ id, member, cheer }) => {
    const sender = members.find((each) => each.id === member);
    return sender ? [{ id, cheer, sender, seated: staged && sender.seat >= 0 }] : [];
  });
  return (
    <div class="cheers cover">
      {bubbles.map(({ id, seated, ...bubble }) => seated && <AtGiraffe key={id} {...bubble} />)}
      <div class="crowd">
        {bubbles
          .filter(({ seated }) => !seated)
          .slice(-MOST_FROM_CROWD)
          .map(({ id, cheer, sender }) => (
            <Bubble key={id} cheer={cheer} sender={sender} />
          ))}
      </div>
    </div>
  );
}

interface BubbleProps {
  cheer: Cheer;
  sender: MemberView;
}

function AtGiraffe({ cheer, sender }: BubbleProps): JSX.Element {
  const anchor = useRef<HTMLDivElement>(null);
  useFrames(() => (_, scene) => {
    const element = anchor.current!;
    const { x, y } = scene.vertebraOnScreen(sender.seat, ANCHOR_VERTEBRA);
    element.hidden = false;
    // A close-up may leave the giraffe out of the picture, and its bubble then stays at that edge.
    const [halfWidth, height] = [element.offsetWidth / 2, element.offsetHeight];
    const left = clamp(x, halfWidth, innerWidth - halfWidth) - halfWidth;
    const top = clamp(y, innerHeight / 4, ((1 + scene.clearArea.bottom) / 2) * innerHeight - height);
    element.style.translate = `${Math.round(left)}px ${Math.round(top)}px`;
  });
  return (
    <div ref={anchor} class="at-giraffe" hidden>
      <Bubble cheer={cheer} sender={sender} />
    </div>
  );
}

function Bubble({ cheer, sender }: BubbleProps): JSX.Element {
  const { words, mood } = CHEER_LOOKS[cheer];
  return (
    <p class="bubble" data-cheer={cheer}>
      <Face seat={sender.seat} mood={mood} />
      <b>{words}</b>
      <bdi class="name">{sender.name}</bdi>
    </p>
  );
}
