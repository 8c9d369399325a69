import type { Controls } from "../input/controls.ts";
import { isTyping } from "../input/targets.ts";
import { SCENES } from "./scenes.ts";
import { selected } from "./selection.ts";
import type { Playback } from "./playback.ts";

/** Keys that steer a giraffe come first: the controls have then prevented the event's default. */
export function listenForShortcuts(playback: Playback, controls: Pick<Controls, "shortcutOf">): void {
  addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || isTyping(event)) return;
    const key = controls.shortcutOf(event);
    const scene = Object.values(SCENES).find((_, at) => event.code === `Digit${at + 1}`);
    if (scene) playback.reset(scene);
    else if (key === "p") playback.togglePause();
    else if (key === "r") playback.reset();
    else if (key === ".") playback.stepForward();
    else if (key === ",") playback.stepBack();
    else if (event.key === "Escape") selected.value = undefined;
  });
}
