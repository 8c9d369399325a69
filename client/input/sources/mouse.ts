import { signal } from "@preact/signals";
import { hypot } from "../../../shared/math/scalar.ts";
import { VERTEBRAE } from "../../../shared/protocol/stage.ts";
import { Presses } from "../presses.ts";
import { createReading, markUsed, moveAim, pressTongue } from "../reading.ts";
import { MOUSE_BUTTONS, type MouseAction } from "../settings.ts";
import type { ControlSource, HintAction, WindowPoint, SourceContext } from "../source.ts";
import { applySticks, createStick, shape } from "../stick.ts";
import { isOffAim, isOnWidget } from "../targets.ts";
import { KEYBOARD } from "./keyboard.ts";

export const BUTTON_NAMES = { left: "Left", middle: "Middle", right: "Right" } as const;

/** Full aim lies this share of the window's shorter side from its centre, at sensitivity 1. */
const FULL_AIM_SHARE = 0.36;
/** Large, so that it is easy to stand still with the pointer. */
const BODY_DEAD_ZONE = 0.25;
const PICK_RADIUS_PX = 70;
/** The bit of `PointerEvent.buttons` for each of MOUSE_BUTTONS. */
const BUTTON_BITS = [1, 4, 2];

/** Where the dragged vertebra and the pointer are, for the overlay to draw. */
export const vertebraDrag = signal<{ readonly vertebra: WindowPoint; readonly pointer: WindowPoint } | undefined>();

/**
 * The pointer's position in the window acts as a stick. Dragging a vertebra assigns it, and those below it, to the
 * second aim, which follows the drag; the neck above keeps the aim that it had.
 */
export function createMouse(context: SourceContext): ControlSource {
  const { page } = context;
  const reading = createReading();
  const presses = new Presses<MouseAction>();
  const stick = createStick();
  const sticks = [stick];
  const pointer = { x: 0, y: 0 };
  const dragged = { x: 0, y: 0 };
  let buttons = 0;
  let drag: { readonly vertebra: number; readonly from: WindowPoint } | undefined;

  function steering(): boolean {
    return context.inPlay(KEYBOARD) && !context.mouseLent() && context.isOn("mouse");
  }

  function fullAimPx(): number {
    // The pointer stops at the window's edge, and a full swing must not lie beyond it.
    const share = Math.min(0.5, FULL_AIM_SHARE / context.settings().mouse.sensitivity);
    return Math.min(page.innerWidth, page.innerHeight) * share;
  }

  function aim(relaxed: boolean): void {
    const settings = context.settings().mouse;
    const px = fullAimPx();
    if (drag) {
      const { x, y } = reading.neck;
      shape(dragged, x + (pointer.x - drag.from.x) / px, y + (drag.from.y - pointer.y) / px, 0);
      return moveAim(reading, "second", dragged.x, dragged.y);
    }
    const deadZone = Math.max(settings.deadZone, settings.drives === "body" ? BODY_DEAD_ZONE : 0);
    stick.drives = settings.drives;
    shape(stick, (pointer.x - page.innerWidth / 2) / px, (page.innerHeight / 2 - pointer.y) / px, deadZone);
    if (relaxed) stick.x = stick.y = 0;
    applySticks(reading, sticks, settings);
  }

  function nearestVertebra(): number | undefined {
    let nearest: number | undefined;
    let least = PICK_RADIUS_PX;
    for (let vertebra = 0; vertebra < VERTEBRAE; vertebra++) {
      const at = context.vertebraOnScreen(KEYBOARD, vertebra);
      const px = at ? hypot(at.x - pointer.x, at.y - pointer.y) : Infinity;
      if (px < least) [nearest, least] = [vertebra, px];
    }
    return nearest;
  }

  function press(action: MouseAction): void {
    markUsed(reading);
    if (action !== "pick") return presses.down(action);
    const vertebra = nearestVertebra();
    if (vertebra !== undefined) drag = { vertebra, from: { ...pointer } };
  }

  function lift(action: MouseAction): void {
    if (action === "pick") drag = undefined;
    else presses.up(action);
  }

  function update(): void {
    pressTongue(reading, presses.value("grab"), presses.value("lick"));
    reading.secondAimMask = drag ? (2 << drag.vertebra) - 1 : context.settings().keyboard.secondAimMask;
    if (drag) markUsed(reading);
    const at = drag && context.vertebraOnScreen(KEYBOARD, drag.vertebra);
    vertebraDrag.value = at && { vertebra: { x: at.x, y: at.y }, pointer: { ...pointer } };
  }

  // A second button that joins or leaves the first is reported as a move, so all three events are read alike.
  function follow(event: PointerEvent): void {
    if (event.pointerType !== "mouse" || !steering()) return;
    const moved = event.type === "pointermove" && event.button < 0;
    pointer.x = event.clientX;
    pointer.y = event.clientY;
    MOUSE_BUTTONS.forEach((name, button) => {
      const bit = BUTTON_BITS[button]!;
      const action = context.settings().mouse.buttons[name];
      if (event.buttons & bit && event.button === button && !isOnWidget(event)) {
        buttons |= bit;
        press(action);
      } else if (buttons & bit & ~event.buttons) {
        buttons &= ~bit;
        lift(action);
      }
    });
    if (moved || drag) aim(isOffAim(event));
    update();
  }

  context.listen("pointerdown", follow);
  context.listen("pointermove", follow);
  context.listen("pointerup", follow);
  // In a fight the buttons must not open a menu or start scrolling.
  for (const type of ["contextmenu", "mousedown"] as const) {
    context.listen(type, (event) => {
      const spared = type === "mousedown" && event.button === 0;
      if (!spared && steering() && !isOnWidget(event)) event.preventDefault();
    });
  }

  function describe(action: HintAction): string | undefined {
    const settings = context.settings().mouse;
    if (context.mouseLent()) return undefined;
    if (settings.drives === action) return "Mouse";
    const button = MOUSE_BUTTONS.find((name) => settings.buttons[name] === (action === "neck" ? "pick" : action));
    if (!button) return undefined;
    return `${BUTTON_NAMES[button]} ${action === "neck" ? "drag" : "click"}`;
  }

  return {
    devices: [{ name: "mouse", controller: KEYBOARD, reading, describe }],
    poll(seconds): void {
      presses.age(seconds);
      update();
    },
    release(): void {
      presses.clear();
      buttons = 0;
      drag = undefined;
      update();
    },
  };
}
