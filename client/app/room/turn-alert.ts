/** Calls a player who may be looking elsewhere: by a bell, and by the tab's title. */
import { computed, signal } from "@preact/signals";
import { isUnderWay } from "../../../shared/protocol/view.ts";
import type { OnlineStatus } from "../../session/online/online-session.ts";
import { ownMemberOf, rivalsOf } from "../model/line.ts";
import { during, every } from "../platform/lifetime.ts";

/** A hidden tab's timers run once a second at most. */
const FLASH_MS = 1000;

interface TurnAlert {
  /** For the tab's title. Absent once the player has answered. */
  readonly title?: string | undefined;
  /** The page rings when this changes, unless it is absent. */
  readonly occasion?: string | undefined;
}

export function turnAlertOf(
  status: OnlineStatus,
  { quick, hidden, warmingUp }: Record<"quick" | "hidden" | "warmingUp", boolean>,
): TurnAlert {
  const own = ownMemberOf(status);
  if (!own || status.status.kind === "ended") return {};
  if (isUnderWay(status.phase)) {
    if (!hidden || own.seat < 0) return {};
    return { title: "Your match is on!", occasion: status.phase === "countdown" ? "start" : undefined };
  }
  const rivals = rivalsOf(status);
  // Someone with a seat and the room on screen can see the Ready button, and needs a bell only when time runs.
  const mayMissIt = quick || hidden || warmingUp || own.seat < 0 || own.readySeconds > 0;
  if (rivals.length === 0 || !mayMissIt) return {};
  const title = quick ? "Rival found!" : "Your turn!";
  return {
    title: own.ready && !hidden ? undefined : title,
    occasion: [status.ticket.matchId, own.played, ...rivals.map(({ id }) => id)].join(),
  };
}

/** Rings once for each alert, and flashes the tab's title until it is answered. */
export function giveTurnAlerts(lifetime: AbortSignal, read: (hidden: boolean) => TurnAlert, ring: () => void): void {
  const hidden = signal(document.hidden);
  document.addEventListener("visibilitychange", () => (hidden.value = document.hidden), { signal: lifetime });
  const alert = computed(() => read(hidden.value));
  during(lifetime, () => alert.value.occasion, ring);
  during(lifetime, () => alert.value.title, flashTitle);
}

function flashTitle(words: string, lifetime: AbortSignal): void {
  const { title } = document;
  const [lit, unlit] = [`● ${words} · ${title}`, `○ ${words} · ${title}`];
  document.title = lit;
  every(lifetime, FLASH_MS, () => (document.title = document.title === lit ? unlit : lit));
  lifetime.addEventListener("abort", () => (document.title = title));
}
