import type { ControlSource, SourceContext } from "../source.ts";
import { createGamepads } from "./gamepad.ts";
import { createKeyboard } from "./keyboard.ts";
import { createMouse } from "./mouse.ts";
import { createTouch } from "./touch.ts";

/** Every kind of hardware that can steer a giraffe, in the order that the match set-up offers them. */
export const SOURCES: readonly ((context: SourceContext) => ControlSource)[] = [
  createKeyboard,
  createMouse,
  createGamepads,
  createTouch,
];
