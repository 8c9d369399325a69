import { computed, effect, signal } from "@preact/signals";
import { botName } from "../../../shared/bots/registry.ts";
import { SEAT_COLOUR_NAMES } from "../../../shared/protocol/names.ts";
import type { Drill } from "../../../shared/protocol/setup.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import { download } from "../../download.ts";
import type { Controls } from "../../input/controls.ts";
import type { IntentSource } from "../../session/session.ts";
import type { SettingsStore } from "../../settings/settings.ts";
import type { Presenter } from "../display/presenter.ts";
import type { Navigation } from "../model/navigation.ts";
import type { LocalPlan } from "../model/plan.ts";
import type { LocalPlay } from "../model/play.ts";
import { requireWebAssembly } from "../platform/browser-needs.ts";

export async function openLocal(plan: LocalPlan, playerName: string, intents: IntentSource): Promise<LocalPlay> {
  const { mode, seats, tuning = {}, controllerIds } = plan;
  requireWebAssembly();
  const physics = import("../../session/precompile-physics.ts").then(({ loadPrecompiledPhysics }) =>
    loadPrecompiledPhysics(),
  );
  const [{ startLocalSession }] = await download(Promise.all([import("../../session/local.ts"), physics]));
  const seed = crypto.getRandomValues(new Uint32Array(1))[0]!;
  const session = await startLocalSession({ mode, seats, seed, tuning }, namesIn(plan, playerName), intents);
  const drill = plan.drill && signal<Drill>(plan.drill);
  drill?.subscribe((told) => (session.drill = told));
  return { kind: "local", session, drill, controllerIds };
}

/** The first player has the saved name, and the others go by their colours. */
function namesIn({ mode, seats }: Pick<LocalPlan, "mode" | "seats">, playerName: string): string[] {
  return seats.map((kind, seat) => {
    const bot = botName(seats, seat);
    if (bot) return modeOf(mode).partnerName ?? bot;
    return (seat === seats.indexOf(kind) && playerName) || SEAT_COLOUR_NAMES[seat]!;
  });
}

/** A name that is changed during a local match applies at once. */
export function keepLocalName({ play, readout }: Pick<Presenter, "play" | "readout">, settings: SettingsStore): void {
  effect(() => {
    if (play.value?.kind !== "local" || !readout.value) return;
    play.value.session.rename(namesIn(readout.value.setup, settings.current.value.player.name.trim()));
  });
}

/**
 * A local match stands still while a menu is open or it cannot be drawn. It opens its menu when the tab is hidden, the
 * picture is lost, or a player can no longer steer.
 */
export function pauseLocalPlay(
  { play, picture, localSeats, readout }: Pick<Presenter, "play" | "picture" | "localSeats" | "readout">,
  { screen, open }: Pick<Navigation, "screen" | "open">,
  { assigned, controllers, focused }: Pick<Controls, "assigned" | "controllers" | "focused">,
): void {
  const padLost = computed(() => assigned.value?.some((id) => controllers.value.every((each) => each.id !== id)));
  // These two also come true when a match begins in that state.
  const isShowing = computed(() => play.value?.kind === "local" && readout.value !== undefined);
  const focusLost = computed(() => isShowing.value && localSeats.value.length > 0 && !focused.value);
  const pictureLost = computed(() => isShowing.value && picture.value === "lost");
  function interrupt(): void {
    if (play.peek()?.kind === "local" && screen.peek() === "match") open("pause");
  }
  effect(() => {
    if (play.value?.kind !== "local") return;
    play.value.session.paused = picture.value !== "drawn" || !["match", "result"].includes(screen.value);
  });
  for (const cause of [padLost, focusLost, pictureLost]) cause.subscribe((lost) => lost && interrupt());
  document.addEventListener("visibilitychange", () => document.visibilityState === "hidden" && interrupt());
}
