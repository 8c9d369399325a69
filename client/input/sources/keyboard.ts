import { clamp, hypot } from "../../../shared/math/scalar.ts";
import { keyLabel, learnKeyLabels } from "../key-labels.ts";
import { Presses } from "../presses.ts";
import { createReading, markUsed, pressTongue } from "../reading.ts";
import {
  halvesOf,
  type Direction,
  KEY_LAYOUTS,
  ROLES,
  type KeyAction,
  type KeyBindings,
  type KeyLayout,
} from "../settings.ts";
import { steeringKeys } from "../shortcuts.ts";
import type { Controller, ControlSource, Device, HintAction, SourceContext } from "../source.ts";
import { applySticks } from "../stick.ts";
import { isTyping } from "../targets.ts";

export const KEYBOARD: Controller = { id: "keyboard", label: "Keyboard and mouse" };

export const CONTROLLERS: Readonly<Record<KeyLayout, Controller>> = {
  whole: KEYBOARD,
  left: { id: "keyboard:left", label: "Keyboard, left side", partOf: KEYBOARD.id },
  right: { id: "keyboard:right", label: "Keyboard, right side", partOf: KEYBOARD.id },
};

/** While `gentle` is held, an aim glides this many full deflections a second and stays where it is left. */
const GLIDE_PER_SECOND = 0.3;
const GENTLE_PACE = 0.4;
/** With `gentle` held, a sideways aim jumps to a guard and is capped here, so that it never winds up. */
const GUARD_AIM = { least: 0.3, most: 0.45 };

function glideAside(aim: number, side: number, glide: number): number {
  return side === 0 ? aim : side * clamp(side * aim + glide, GUARD_AIM.least, GUARD_AIM.most);
}

export function createKeyboard(context: SourceContext): ControlSource {
  const presses = new Presses<string>();
  const devices = KEY_LAYOUTS.map((layout) => new Keys(layout, presses, context));
  const update = (seconds: number): void => {
    for (const keys of devices) keys.update(seconds);
  };
  const release = (): void => {
    presses.clear();
    update(0);
  };

  learnKeyLabels(context);
  context.listen("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || isTyping(event)) return;
    if (!event.repeat) markUsed(devices[0]!.reading);
    if (!devices.some((keys) => context.inPlay(keys.controller) && keys.binds(event.code))) return;
    event.preventDefault();
    presses.down(event.code);
    update(0);
  });
  context.listen("keyup", (event) => {
    // macOS reports no release of a key that went up while Command was down.
    if (event.key === "Meta") return release();
    // Firefox presses the focused button when Space goes up.
    if (presses.value(event.code)) event.preventDefault();
    presses.up(event.code);
    update(0);
  });

  return {
    devices,
    poll(seconds): void {
      presses.age(seconds);
      update(seconds);
    },
    release,
  };
}

class Keys implements Device {
  readonly name = "keyboard";
  readonly controller: Controller;
  readonly reading = createReading();
  readonly #sticks = ROLES.map((role) => ({ x: 0, y: 0, drives: role, halves: halvesOf(role) }));
  readonly #layout: KeyLayout;
  readonly #presses: Presses<string>;
  readonly #context: SourceContext;

  constructor(layout: KeyLayout, presses: Presses<string>, context: SourceContext) {
    this.controller = CONTROLLERS[layout];
    this.#layout = layout;
    this.#presses = presses;
    this.#context = context;
  }

  binds(code: string): boolean {
    return steeringKeys(this.#context.settings().keyboard, this.#layout).includes(code);
  }

  describe(action: HintAction, direction?: Direction): string | undefined {
    if (action === "drill" || action === "ready") return undefined;
    const actions = action === "grab" || action === "lick" || action === "gentle" ? [action] : halvesOf(action);
    const codes = actions
      .filter((each) => each.endsWith(direction ?? ""))
      .flatMap((each) => this.#bindings[each]?.slice(0, 1) ?? []);
    return codes.map(keyLabel).join(" ") || undefined;
  }

  update(seconds: number): void {
    const settings = this.#context.settings().keyboard;
    const gentle = this.#order("gentle") > 0;
    for (const stick of this.#sticks) {
      const { halves } = stick;
      // Of two opposite keys the later wins, so a wound-up neck flips before the first finger has lifted.
      const x = Math.sign(this.#order(halves[3]!) - this.#order(halves[1]!));
      const y = Math.sign(this.#order(halves[0]!) - this.#order(halves[2]!));
      if (gentle && stick.drives !== "body") {
        const glide = (GLIDE_PER_SECOND * seconds) / Math.max(1, hypot(x, y));
        stick.x = stick.drives === "neck" ? glideAside(stick.x, x, glide) : clamp(stick.x + x * glide, -1, 1);
        stick.y = clamp(stick.y + y * glide, -1, 1);
      } else {
        stick.x = gentle ? x * GENTLE_PACE : x;
        stick.y = gentle ? y * GENTLE_PACE : y;
      }
    }
    applySticks(this.reading, this.#sticks, settings);
    pressTongue(this.reading, Math.sign(this.#order("grab")), Math.sign(this.#order("lick")));
    this.reading.secondAimMask = this.#bindings.secondLeft?.length ? settings.secondAimMask : 0;
  }

  get #bindings(): KeyBindings {
    return this.#context.settings().keyboard.keys[this.#layout];
  }

  #order(action: KeyAction): number {
    const codes = this.#bindings[action];
    let latest = 0;
    if (codes) for (const code of codes) latest = Math.max(latest, this.#presses.order(code));
    return latest;
  }
}
