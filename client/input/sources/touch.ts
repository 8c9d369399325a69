import { signal } from "@preact/signals";
import { Presses } from "../presses.ts";
import { createReading, markUsed, pressTongue } from "../reading.ts";
import type { Controller, ControlSource, Device, HintAction, WindowPoint, SourceContext } from "../source.ts";
import { applySticks, createStick, shape } from "../stick.ts";
import { isOnWidget } from "../targets.ts";

export const TOUCH: Controller = { id: "touch", label: "Touch screen" };
export const THUMB_LABELS = { leftThumb: "Left thumb", rightThumb: "Right thumb" } as const;
export const THUMBS = ["leftThumb", "rightThumb"] as const;

/** How far a thumb travels to full deflection, at sensitivity 1. */
const REACH_PX = 56;
/** The share of the screen's width for the left thumb. The right has more, for the tongue buttons. */
const LEFT_SHARE = 0.42;
const ORIGIN: WindowPoint = { x: 0, y: 0 };

/** A touch. It acts as a stick centred where it began. */
interface Finger {
  readonly id: number;
  readonly thumb: (typeof THUMBS)[number];
  /** The tongue button on which the touch began. Such a touch also aims, so one thumb can do both. */
  readonly button: "grab" | "lick" | undefined;
  readonly from: WindowPoint;
  readonly to: WindowPoint;
}

/** For the overlay to draw. */
export const fingers = signal<readonly Finger[]>([]);

export function createTouch(context: SourceContext): ControlSource {
  const { page } = context;
  const reading = createReading();
  const presses = new Presses<Finger["button"]>();
  const sticks = THUMBS.map(createStick);
  const device: Device = { name: "touch", controller: TOUCH, reading, describe };
  const devices = page.navigator.maxTouchPoints > 0 ? [device] : [];
  if (page.matchMedia("(pointer: coarse)").matches) markUsed(reading);

  function describe(action: HintAction): string | undefined {
    if (action === "grab" || action === "lick") return action === "grab" ? "Grab button" : "Lick button";
    const thumb = THUMBS.find((name) => context.settings().touch.drives[name] === action);
    return thumb && THUMB_LABELS[thumb];
  }

  function update(down: readonly Finger[]): void {
    const settings = context.settings().touch;
    const px = REACH_PX / settings.sensitivity;
    THUMBS.forEach((thumb, at) => {
      // With one touch on a button and another elsewhere, the other one aims.
      const own = down.filter((finger) => finger.thumb === thumb);
      const { from, to } = own.find((finger) => !finger.button) ?? own[0] ?? { from: ORIGIN, to: ORIGIN };
      sticks[at]!.drives = settings.drives[thumb];
      shape(sticks[at]!, (to.x - from.x) / px, (from.y - to.y) / px, settings.deadZone);
    });
    applySticks(reading, sticks, settings);
    pressTongue(reading, presses.value("grab"), presses.value("lick"));
    reading.secondAimMask = settings.secondAimMask;
    fingers.value = down;
  }

  context.listen("pointerdown", (event) => {
    if (event.pointerType === "mouse") return;
    markUsed(reading);
    if (devices.length === 0) {
      devices.push(device);
      context.devicesChanged();
    }
    if (!context.inPlay(TOUCH) || isOnWidget(event)) return;
    const button = (event.target as Partial<HTMLElement>).dataset?.tongue as Finger["button"];
    if (context.mouseLent() && !button && event.clientY < page.innerHeight / 2) return;
    // This keeps the touch from the trackball.
    event.preventDefault();
    const thumb = button || event.clientX > page.innerWidth * LEFT_SHARE ? "rightThumb" : "leftThumb";
    const at = { x: event.clientX, y: event.clientY };
    presses.down(button);
    update([...fingers.peek(), { id: event.pointerId, thumb, button, from: at, to: at }]);
  });
  context.listen("pointermove", ({ pointerId, clientX: x, clientY: y }) => {
    const moved = fingers.peek().find((finger) => finger.id === pointerId);
    if (moved) update(fingers.peek().map((finger) => (finger === moved ? { ...finger, to: { x, y } } : finger)));
  });
  for (const type of ["pointerup", "pointercancel"] as const) {
    context.listen(type, ({ pointerId }) => {
      const lifted = fingers.peek().find((finger) => finger.id === pointerId);
      if (!lifted) return;
      presses.up(lifted.button);
      update(fingers.peek().filter((finger) => finger !== lifted));
    });
  }

  return {
    devices,
    poll(seconds): void {
      presses.age(seconds);
      pressTongue(reading, presses.value("grab"), presses.value("lick"));
    },
    release(): void {
      presses.clear();
      update([]);
    },
  };
}
