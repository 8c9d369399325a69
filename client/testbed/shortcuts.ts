import { isTyping } from "../input/targets.ts";
import { SCENES } from "./scenes.ts";
import type { TestbedState } from "./state.ts";
import type { Transport } from "./transport.ts";

/** Keys that steer a giraffe come first: the controls have then prevented the event's default. */
export function listenForShortcuts(transport: Transport, state: TestbedState): void {
  addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || isTyping(event)) return;
    const key = event.key.toLowerCase();
    const scene = Object.values(SCENES).find((_, at) => event.code === `Digit${at + 1}`);
    if (scene) transport.reset(scene);
    else if (key === "p") transport.togglePause();
    else if (key === "r") transport.reset();
    else if (key === ".") transport.stepForward();
    else if (key === ",") transport.stepBack();
    else if (key === "escape") state.selection.value = undefined;
  });
}
