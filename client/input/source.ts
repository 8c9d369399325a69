import type { Reading } from "./reading.ts";
import type { Direction, InputSettings, Role } from "./settings.ts";

export type MenuAction = "up" | "down" | "left" | "right" | "confirm" | "back" | "camera" | "pause" | "drill" | "ready";

/** The actions whose inputs a hint can name. */
export type HintAction = Role | "grab" | "lick" | "gentle" | "drill" | "ready";

/** What a person chooses in the match set-up. */
export interface Controller {
  /** `keyboard` (with the mouse), `keyboard:left`, `keyboard:right`, `touch`, or `pad:1`, `pad:2`, … */
  readonly id: string;
  readonly label: string;
  /** The controller that contains this one. The whole and a part cannot be in use together. */
  readonly partOf?: string;
}

/** One physical input device. Devices with the same controller belong to the same person. */
export interface Device {
  /** What `InputSettings.off` calls it. */
  readonly name: string;
  readonly controller: Controller;
  readonly reading: Reading;
  /**
   * The inputs for an action as the player would name them, such as "W A S D"; undefined if there are none. A device
   * with an input for each `direction` names only that one.
   */
  describe(action: HintAction, direction?: Direction): string | undefined;
}

/** In CSS pixels from the top left of the window. */
export interface WindowPoint {
  readonly x: number;
  readonly y: number;
}

/** Where a vertebra (0 at the shoulders) of the `player`th person's giraffe is drawn. */
export type VertebraLocator = (player: number, vertebra: number) => WindowPoint | undefined;

/** The services that the controls give a source. */
export interface SourceContext {
  readonly page: Window;
  settings(): InputSettings;
  /** Whether somebody is steering a giraffe with this controller now. If not, leave its events to the page. */
  inPlay(controller: Controller): boolean;
  /** Whether the device of this name steers, or is switched off. */
  isOn(name: string): boolean;
  /** True while the mouse, and the upper half of a touch screen, belong to something else, such as a camera. */
  mouseLent(): boolean;
  /** Listens on the page, before any of its elements. */
  listen<Type extends keyof WindowEventMap>(type: Type, listener: (event: WindowEventMap[Type]) => void): void;
  vertebraOnScreen(controller: Controller, vertebra: number): WindowPoint | undefined;
  navigate(action: MenuAction): void;
  devicesChanged(): void;
}

/** Turns one kind of hardware into readings. List a new one in `sources/index.ts`. */
export interface ControlSource {
  readonly devices: readonly Device[];
  /** Called once a picture, with the time since the last. */
  poll(seconds: number): void;
  /** Releases everything that is held, because the page may never get the release events. */
  release(): void;
}
