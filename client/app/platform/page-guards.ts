import { computed, effect, type ReadonlySignal } from "@preact/signals";
import type { Screen } from "../model/navigation.ts";
import type { OnlineStatus, Play } from "../model/play.ts";
import type { Readout } from "../display/readout.ts";

let isOwnReload = false;

/** Reloads with no warning. */
export function reloadPage(): void {
  isOwnReload = true;
  location.reload();
}

/** Has the browser ask before the page closes, while that would leave another person in the middle of a match. */
export function warnBeforeClosing(
  play: ReadonlySignal<Play | undefined>,
  readout: ReadonlySignal<Readout | undefined>,
): void {
  const isAtStake = computed(() => {
    const current = play.value;
    if (current?.kind === "online") return isFightingPerson(current.link.value);
    const shown = readout.value;
    if (current?.kind !== "local" || !shown || shown.phase.value === "finished") return false;
    return shown.setup.seats.filter((kind) => kind === "human").length > 1;
  });
  function warn(event: BeforeUnloadEvent): void {
    if (!isOwnReload) event.preventDefault();
  }
  // Only while it is needed: a page with this listener stays out of Firefox's back-forward cache.
  effect(() => {
    if (!isAtStake.value) return undefined;
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  });
}

function isFightingPerson({ status, phase, room, ticket }: OnlineStatus): boolean {
  if (status.kind === "ended" || phase === "waiting" || phase === "finished") return false;
  const people = room.members.filter(({ kind, seat }) => kind === "human" && seat >= 0);
  return people.length > 1 && people.some(({ id }) => id === ticket.member);
}

/** A pad, or a match that is only watched, does not count as activity. Browsers offer this on HTTPS and localhost only. */
export function keepScreenAwake(
  play: ReadonlySignal<Play | undefined>,
  screen: ReadonlySignal<Screen>,
  tv: ReadonlySignal<boolean>,
): void {
  const isWanted = computed(() => {
    if (tv.value) return true;
    const current = play.value;
    if (current?.kind === "online") return current.link.value.status.kind !== "ended";
    return current !== undefined && screen.value === "match";
  });
  effect(() => {
    if (!isWanted.value || !("wakeLock" in navigator)) return undefined;
    let lock: Promise<WakeLockSentinel | undefined> | undefined;
    const release = (): void => void lock?.then((held) => held?.release());
    // The browser lets go of it whenever the tab is hidden, and may refuse it to save the battery.
    function take(): void {
      release();
      lock = document.hidden ? undefined : navigator.wakeLock.request("screen").catch(() => undefined);
    }
    take();
    document.addEventListener("visibilitychange", take);
    return () => {
      document.removeEventListener("visibilitychange", take);
      release();
    };
  });
}
