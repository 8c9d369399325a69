import { computed, effect } from "@preact/signals";
import type { Controls } from "../../input/controls.ts";
import type { Navigation } from "../model/navigation.ts";
import type { Presenter } from "../display/presenter.ts";

/**
 * A local match stands still while a menu is open or it cannot be drawn. It opens its menu when the tab is hidden, the
 * picture is lost, or a player can no longer steer.
 */
export function pauseLocalPlay(presenter: Presenter, navigation: Navigation, controls: Controls): void {
  const { play, picture, localSeats } = presenter;
  const padLost = computed(() =>
    controls.assigned.value?.some((id) => controls.controllers.value.every((each) => each.id !== id)),
  );
  // These two also come true when a match begins in that state.
  const isShowing = computed(() => play.value?.kind === "local" && presenter.readout.value !== undefined);
  const focusLost = computed(() => isShowing.value && localSeats.value.length > 0 && !controls.focused.value);
  const pictureLost = computed(() => isShowing.value && picture.value === "lost");
  function interrupt(): void {
    if (play.peek()?.kind === "local" && navigation.screen.peek() === "match") navigation.open("pause");
  }
  effect(() => {
    if (play.value?.kind !== "local") return;
    play.value.session.paused = picture.value !== "drawn" || !["match", "result"].includes(navigation.screen.value);
  });
  for (const cause of [padLost, focusLost, pictureLost]) cause.subscribe((lost) => lost && interrupt());
  document.addEventListener("visibilitychange", () => document.visibilityState === "hidden" && interrupt());
}
