import { computed, signal, type ReadonlySignal } from "@preact/signals";
import { relaxedIntent, type Intent } from "../../shared/protocol/intent.ts";
import type { IntentSource } from "../session/session.ts";
import { keyLabel } from "./key-labels.ts";
import { mergeReadings, relaxReading, type Reading } from "./reading.ts";
import { KEY_LAYOUTS, type Direction, type InputSettings } from "./settings.ts";
import { shortcutKeys, shortcutOf, steeringKeys, type Shortcut } from "./shortcuts.ts";
import type { Controller, Device, HintAction, MenuAction, SourceContext, VertebraLocator } from "./source.ts";
import { SOURCES } from "./sources/index.ts";
import { CONTROLLERS, KEYBOARD } from "./sources/keyboard.ts";
import { isTyping } from "./targets.ts";

/** All the hardware at this machine, as one intent for each person. */
export interface Controls {
  /** Cheap and free of side effects. The object is reused. */
  readonly intents: IntentSource;
  /** The available controllers. Pads come and go. */
  readonly controllers: ReadonlySignal<readonly Controller[]>;
  /** The last argument of `assign`. */
  readonly assigned: ReadonlySignal<readonly string[] | undefined>;
  /** The ids of the controllers that steer a giraffe now. */
  readonly inPlay: ReadonlySignal<readonly string[]>;
  /** The id of the controller that was touched last. */
  readonly lastUsed: ReadonlySignal<string>;
  /** False while the tab is hidden or another window has the focus. Every intent is then relaxed. */
  readonly focused: ReadonlySignal<boolean>;
  /** Off at first. While off, every intent is relaxed, and keys and clicks are left to the page. */
  setEnabled(enabled: boolean): void;
  /** A controller's id for each person. With none, as at first, one person plays with any device. */
  assign(controllerIds?: readonly string[]): void;
  /** While lent, as to the trackball, the mouse steers nothing, and touches only in the lower half of the screen. */
  lendMouse(lent: boolean): void;
  applySettings(settings: InputSettings): void;
  /** Lets the mouse pick vertebrae. */
  setVertebraLocator(locate: VertebraLocator | undefined): void;
  /** Menu actions from pads; in a match only `pause`, `camera`, `drill` and `ready`. Returns an unsubscribe function. */
  onMenu(listener: (action: MenuAction) => void): () => void;
  /** The alternatives for an action, such as `["↑ ← ↓ →", "Mouse"]`. A component that calls this stays up to date. */
  describe(action: HintAction, player?: number, direction?: Direction): string[];
  shortcutOf(event: KeyboardEvent): Shortcut | undefined;
  /** The label of the key that works a shortcut, even in a fight. It stays up to date too. */
  shortcutLabel(shortcut: Shortcut): string;
  /** Whether the player has something to play with besides these devices. If not, `InputSettings.off` is ignored. */
  canDoWithout(off: readonly string[]): boolean;
}

const RELAXED = relaxedIntent();
/** A longer gap between pictures counts as this long, so that nothing jumps after a stall. */
const MAX_POLL_SECONDS = 0.25;

const idsOf = (controllers: readonly Controller[]): string[] => controllers.map(({ id }) => id);

export function createControls(initial: InputSettings, page: Window = window): Controls {
  const settings = signal(initial);
  const assigned = signal<readonly string[] | undefined>(undefined);
  const mouseLent = signal(false);
  const controllers = signal<readonly Controller[]>([]);
  const inPlay = signal<readonly string[]>([]);
  const lastUsed = signal("keyboard");
  const focused = signal(true);
  const menuListeners = new Set<(action: MenuAction) => void>();
  let enabled = false;
  let locate: VertebraLocator | undefined;
  let devices: readonly Device[] = [];
  let players: readonly { readonly readings: readonly Reading[]; readonly intent: Intent }[] = [];

  const context: SourceContext = {
    page,
    settings: () => settings.value,
    inPlay: ({ id }) => inPlay.peek().includes(id),
    isOn: (name) => devices.some((device) => device.name === name),
    mouseLent: () => mouseLent.value,
    listen: (type, listener) => page.addEventListener(type, listener, { capture: true }),
    vertebraOnScreen: (controller, vertebra) => locate?.(playerWith(controller), vertebra),
    navigate(action): void {
      if (focused.peek()) for (const listener of menuListeners) listener(action);
    },
    devicesChanged: regroup,
  };
  const sources = SOURCES.map((create) => create(context));
  const shortcuts = computed(() => {
    const layouts = KEY_LAYOUTS.filter((layout) => (assigned.value ?? [KEYBOARD.id]).includes(CONTROLLERS[layout].id));
    return shortcutKeys(layouts.flatMap((layout) => steeringKeys(settings.value.keyboard, layout)));
  });

  /** A phone lists a keyboard and a mouse too. There they count once they have been used. */
  function canDoWithout(off: readonly string[]): boolean {
    const isPhone = page.matchMedia("(pointer: coarse)").matches;
    const isAtHand = ({ controller, reading }: Device): boolean =>
      !controller.partOf && (controller !== KEYBOARD || !isPhone || reading.usedAt > 0);
    return sources.some((source) => source.devices.some((device) => !off.includes(device.name) && isAtHand(device)));
  }

  /** The player who has this controller, or -1. */
  function playerWith({ id, partOf }: Controller): number {
    return assigned.peek()?.indexOf(id) ?? (partOf ? -1 : 0);
  }

  function regroup(): void {
    const off = canDoWithout(settings.peek().off) ? settings.peek().off : [];
    devices = sources.flatMap((source) => source.devices).filter(({ name }) => !off.includes(name));
    players = Array.from({ length: assigned.peek()?.length ?? 1 }, (_, player) => ({
      readings: devices.filter(({ controller }) => playerWith(controller) === player).map(({ reading }) => reading),
      intent: relaxedIntent(),
    }));
    const present = [...new Set(devices.map(({ controller }) => controller))];
    if (idsOf(present).join() !== idsOf(controllers.peek()).join()) controllers.value = present;
    inPlay.value = enabled ? idsOf(present.filter((controller) => playerWith(controller) >= 0)) : [];
  }

  function release(): void {
    for (const source of sources) source.release();
    for (const { reading } of devices) relaxReading(reading);
  }

  function setFocused(now: boolean): void {
    focused.value = now;
    if (!now) release();
  }

  // The window's own focus events, and not those of its elements, which do not bubble.
  page.addEventListener("blur", () => setFocused(false));
  page.addEventListener("focus", () => setFocused(true));
  page.document.addEventListener("visibilitychange", () => setFocused(page.document.visibilityState === "visible"));
  context.listen("focusin", (event) => {
    if (isTyping(event)) release();
  });

  let polledMs: number | undefined;
  page.requestAnimationFrame(function poll(nowMs) {
    page.requestAnimationFrame(poll);
    const seconds = Math.min((nowMs - (polledMs ?? nowMs)) / 1000, MAX_POLL_SECONDS);
    polledMs = nowMs;
    for (const source of sources) source.poll(seconds);
    let latest = devices[0];
    for (const device of devices) if (device.reading.usedAt > latest!.reading.usedAt) latest = device;
    if (latest) lastUsed.value = latest.controller.partOf ?? latest.controller.id;
  });
  regroup();

  return {
    controllers,
    assigned,
    inPlay,
    lastUsed,
    focused,
    canDoWithout,
    shortcutOf: (event) => shortcutOf(event, shortcuts.peek()),
    shortcutLabel: (shortcut) => keyLabel(shortcuts.value.get(shortcut) ?? "–"),
    intents(player): Readonly<Intent> {
      const own = players[player];
      return own && enabled && focused.peek() ? mergeReadings(own.intent, own.readings) : RELAXED;
    },
    setEnabled(now): void {
      if (now === enabled) return;
      enabled = now;
      release();
      regroup();
    },
    assign(controllerIds): void {
      assigned.value = controllerIds;
      release();
      regroup();
    },
    lendMouse(lent): void {
      if (lent === mouseLent.peek()) return;
      mouseLent.value = lent;
      release();
    },
    applySettings(next): void {
      const { off } = settings.peek();
      settings.value = next;
      if (off.join() === next.off.join()) return;
      release();
      regroup();
    },
    setVertebraLocator(next): void {
      locate = next;
    },
    onMenu(listener): () => void {
      menuListeners.add(listener);
      return () => void menuListeners.delete(listener);
    },
    describe(action, player = 0, direction): string[] {
      const id = assigned.value?.[player] ?? lastUsed.value;
      const controller = controllers.value.find((each) => each.id === id);
      return devices.flatMap(
        (device) => (device.controller === controller && device.describe(action, direction)) || [],
      );
    },
  };
}
