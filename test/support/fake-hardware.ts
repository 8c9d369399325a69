import { onTestFinished } from "vitest";
import { createControls } from "../../client/input/controls.ts";
import { DEFAULT_INPUT_SETTINGS, type InputSettings } from "../../client/input/settings.ts";

export interface FakePad {
  id: string;
  index: number;
  mapping: string;
  connected: boolean;
  axes: number[];
  buttons: { value: number; pressed: boolean }[];
}

export function fakePad(index = 0, changes: Partial<FakePad> = {}): FakePad {
  const buttons = Array.from({ length: 17 }, () => ({ value: 0, pressed: false }));
  return { id: "Test pad", index, mapping: "standard", connected: true, axes: [0, 0, 0, 0], buttons, ...changes };
}

export function pushButton(pad: FakePad, index: number, value = 1) {
  pad.buttons[index] = { value, pressed: value > 0.5 };
}

type Overrides = { [Device in Exclude<keyof InputSettings, "off">]?: Partial<InputSettings[Device]> };

/** The real controls, enabled, on a 1000 × 1000 window whose events and pictures the test makes. */
export function controlsOnFakePage({ keyboard, mouse, pad, touch }: Overrides = {}, language = "en-GB") {
  const pads: (FakePad | null)[] = [];
  let nowMs = 0;
  let onPicture = (_nowMs: number) => {};
  const page = Object.assign(new EventTarget(), {
    innerWidth: 1000,
    innerHeight: 1000,
    document: Object.assign(new EventTarget(), { visibilityState: "visible" }),
    navigator: { language, maxTouchPoints: 0, getGamepads: () => pads },
    matchMedia: () => ({ matches: false }),
    requestAnimationFrame: (callback: typeof onPicture) => void (onPicture = callback),
  });
  const usual = DEFAULT_INPUT_SETTINGS;
  const controls = createControls(
    {
      keyboard: { ...usual.keyboard, ...keyboard },
      mouse: { ...usual.mouse, ...mouse },
      pad: { ...usual.pad, ...pad },
      touch: { ...usual.touch, ...touch },
      off: [],
    },
    page as unknown as Window,
  );
  controls.setEnabled(true);
  onTestFinished(() => controls.setEnabled(false));

  function send(type: string, fields: object = {}): Event {
    const event = new Event(type, { cancelable: true });
    for (const [name, value] of Object.entries(fields)) Object.defineProperty(event, name, { value });
    page.dispatchEvent(event);
    return event;
  }

  return {
    controls,
    page,
    pads,
    send,
    intent: (player = 0) => ({ ...controls.intents(player) }),
    down: (...codes: string[]) => codes.forEach((code) => send("keydown", { code, key: code })),
    up: (...codes: string[]) => codes.forEach((code) => send("keyup", { code, key: code })),
    pointer: (type: string, clientX: number, clientY: number, fields: object = {}) =>
      send(`pointer${type}`, { pointerType: "mouse", button: -1, buttons: 0, clientX, clientY, ...fields }),
    pictures: (count = 1, gapMs = 1000 / 60) => {
      for (let left = count; left > 0; left--) onPicture((nowMs += gapMs));
    },
  };
}
