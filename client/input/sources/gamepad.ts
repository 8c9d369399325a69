import { signal } from "@preact/signals";
import { ramp } from "../../../shared/math/scalar.ts";
import { inputLabel, layoutOf, readInput, type PadLayout } from "../pad-layout.ts";
import { RestedPad } from "../pad-rest.ts";
import { createReading, markUsed, pressTongue } from "../reading.ts";
import { halvesOf, PAD_STICKS, type InputSettings, type PadControl, type PadStick } from "../settings.ts";
import type { Controller, ControlSource, Device, HintAction, MenuAction, SourceContext } from "../source.ts";
import { applySticks, createStick, shape } from "../stick.ts";

export const STICK_LABELS: Readonly<Record<PadStick, string>> = {
  leftStick: "Left stick",
  rightStick: "Right stick",
  dpad: "D-pad",
};

/** Set while the options wait for a pad's input, which then must not also work the menu. */
export const rebindingPad = signal(false);

const MENU: readonly { action: MenuAction; controls: readonly PadControl[]; repeats?: true; inPlay?: true }[] = [
  { action: "up", controls: ["dpadUp", "leftStickUp"], repeats: true },
  { action: "down", controls: ["dpadDown", "leftStickDown"], repeats: true },
  { action: "left", controls: ["dpadLeft", "leftStickLeft"], repeats: true },
  { action: "right", controls: ["dpadRight", "leftStickRight"], repeats: true },
  { action: "confirm", controls: ["confirm"] },
  { action: "back", controls: ["back"] },
  { action: "camera", controls: ["camera"], inPlay: true },
  { action: "pause", controls: ["pause"], inPlay: true },
  { action: "drill", controls: ["drill"], inPlay: true },
  { action: "ready", controls: ["ready"], inPlay: true },
];

const FIRST_REPEAT_SECONDS = 0.4;
const REPEAT_SECONDS = 0.12;
/** Hysteresis, so that a stick trembling about one threshold is a single press. */
const MENU_PRESS = 0.6;
const MENU_RELEASE = 0.35;
const TRIGGER_SLACK = 0.1;
const TRIGGER_FULL = 0.8;
const NO_PADS: readonly Gamepad[] = [];

/** The browser's pads, with gaps. An insecure page or an iframe may have no access to them. */
export function connectedPads(page: Window): readonly (Gamepad | null)[] {
  try {
    return page.navigator.getGamepads();
  } catch {
    return NO_PADS;
  }
}

/** Its name in `InputSettings.off`. */
export function padName({ id }: Pick<Gamepad, "id">): string {
  return `pad ${id}`;
}

/**
 * A pad counts once someone has moved it, unless it is switched off. It takes the lowest free number, so a reconnected
 * or spare pad goes to the player who lost one.
 */
export function createGamepads(context: SourceContext): ControlSource {
  const known: ListedPad[] = [];
  const devices: Pad[] = [];

  function connect(listed: ListedPad): void {
    let number = 1;
    while (devices.some((pad) => pad.number === number)) number++;
    devices.splice(number - 1, 0, (listed.pad = new Pad(number, listed, context)));
    context.devicesChanged();
  }

  function disconnect(listed: ListedPad): void {
    if (!listed.pad) return;
    devices.splice(devices.indexOf(listed.pad), 1);
    listed.pad = undefined;
    context.devicesChanged();
  }

  return {
    devices,
    poll(seconds): void {
      const gamepads = connectedPads(context.page);
      for (let at = known.length - 1; at >= 0; at--) {
        if (!findPad(known[at]!, gamepads)) disconnect(known.splice(at, 1)[0]!);
      }
      for (const gamepad of gamepads) {
        if (!gamepad?.connected || known.some((listed) => isPad(listed, gamepad))) continue;
        const { id, index, mapping } = gamepad;
        known.push({ id, index, mapping, name: padName(gamepad), state: new RestedPad(gamepad), pad: undefined });
      }
      for (const listed of known) {
        listed.state.update(findPad(listed, gamepads)!, seconds);
        if (!listed.state.hasMoved || context.settings().off.includes(listed.name)) disconnect(listed);
        else if (!listed.pad) connect(listed);
        listed.pad?.update(seconds);
      }
    },
    // Pads are polled, so no release can be missed.
    release(): void {},
  };
}

/** Something that the browser lists as a pad. */
interface ListedPad extends Pick<Gamepad, "id" | "index" | "mapping"> {
  readonly name: string;
  readonly state: RestedPad;
  /** While it counts. */
  pad: Pad | undefined;
}

function isPad({ id, index }: ListedPad, gamepad: Gamepad | null): gamepad is Gamepad {
  return gamepad?.connected === true && gamepad.index === index && gamepad.id === id;
}

function findPad(listed: ListedPad, gamepads: readonly (Gamepad | null)[]): Gamepad | undefined {
  for (const gamepad of gamepads) if (isPad(listed, gamepad)) return gamepad;
  return undefined;
}

class Pad implements Device {
  readonly name: string;
  readonly number: number;
  readonly controller: Controller;
  readonly reading = createReading();
  readonly #model: Pick<Gamepad, "id" | "mapping" | "axes">;
  readonly #state: RestedPad;
  readonly #context: SourceContext;
  readonly #sticks = PAD_STICKS.map((name) => ({ ...createStick(), name, halves: halvesOf(name) }));
  /** For each of MENU, the seconds until it repeats; undefined while it is up. */
  readonly #untilRepeat: (number | undefined)[] = MENU.map(() => undefined);
  #settings: InputSettings["pad"] | undefined;
  #layout: PadLayout = {};

  constructor(number: number, { id, mapping, name, state }: ListedPad, context: SourceContext) {
    this.number = number;
    this.controller = { id: `pad:${number}`, label: `Gamepad ${number}` };
    this.name = name;
    this.#model = { id, mapping, axes: [...state.rests] };
    this.#state = state;
    this.#context = context;
  }

  describe(action: HintAction): string | undefined {
    const settings = this.#context.settings().pad;
    if (action === "grab" || action === "lick" || action === "drill" || action === "ready") {
      const input = layoutOf(this.#model, settings)[action];
      return input ? inputLabel(input, this.#model.mapping) : undefined;
    }
    const stick = PAD_STICKS.find((name) => settings.drives[name] === action);
    return stick && STICK_LABELS[stick];
  }

  update(seconds: number): void {
    const gamepad = this.#state;
    const settings = this.#context.settings().pad;
    if (settings !== this.#settings) this.#layout = layoutOf(this.#model, settings);
    this.#settings = settings;
    const layout = this.#layout;
    for (const stick of this.#sticks) {
      const { halves } = stick;
      const x = readInput(gamepad, layout[halves[3]!]) - readInput(gamepad, layout[halves[1]!]);
      const y = readInput(gamepad, layout[halves[0]!]) - readInput(gamepad, layout[halves[2]!]);
      stick.drives = settings.drives[stick.name];
      shape(stick, x, y, settings.deadZone, settings.sensitivity);
    }
    applySticks(this.reading, this.#sticks, settings);
    pressTongue(
      this.reading,
      ramp(readInput(gamepad, layout.grab), TRIGGER_SLACK, TRIGGER_FULL),
      ramp(readInput(gamepad, layout.lick), TRIGGER_SLACK, TRIGGER_FULL),
    );
    this.reading.secondAimMask = settings.secondAimMask;
    for (let at = 0; at < MENU.length; at++) this.#navigate(at, seconds);
  }

  #navigate(at: number, seconds: number): void {
    const { action, controls, repeats, inPlay } = MENU[at]!;
    const wait = this.#untilRepeat[at];
    let push = 0;
    for (const control of controls) push = Math.max(push, readInput(this.#state, this.#layout[control]));
    if (push < (wait === undefined ? MENU_PRESS : MENU_RELEASE)) {
      this.#untilRepeat[at] = undefined;
    } else if (rebindingPad.peek() || (!inPlay && this.#context.inPlay(this.controller))) {
      // Ignore an input held since the fight until it is released, or it would repeat through the next menu.
      this.#untilRepeat[at] = Infinity;
    } else if (wait !== undefined && wait > seconds) {
      this.#untilRepeat[at] = wait - seconds;
    } else {
      this.#untilRepeat[at] = !repeats ? Infinity : wait === undefined ? FIRST_REPEAT_SECONDS : REPEAT_SECONDS;
      markUsed(this.reading);
      this.#context.navigate(action);
    }
  }
}
