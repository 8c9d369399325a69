import { batch, computed, signal, type ReadonlySignal, type Signal } from "@preact/signals";
import type { ListedMatch } from "../../../shared/protocol/api.ts";
import type { Presenter } from "../display/presenter.ts";
import { isNextMatchAgreed } from "./line.ts";
import type { SeatChoice } from "../online/tickets.ts";
import type { Trouble } from "./failure.ts";
import type { Viewing } from "../viewing.ts";

/** Screens that the player opens, and closes again by going back. */
export type Menu =
  "bots" | "custom" | "live" | "replays" | "leaderboard" | "options" | "help" | "pause" | "party" | "clip";

/** The other screens are derived from the app's state. */
export type Screen =
  Menu | "title" | "waiting" | "match" | "result" | "loading" | "trouble" | "password" | "seat" | "standby";

export interface Loading {
  readonly label: string;
  /** The progress at the end of the current step, in 0..1. */
  readonly share: number;
}

interface ShownTrouble extends Trouble {
  /** Absent when the remedy does not apply here. */
  readonly applyRemedy?: () => void;
}

interface PasswordPrompt {
  readonly lastWasWrong: boolean;
  /** Undefined cancels. */
  answer(password: string | undefined): void;
}

interface SeatPrompt {
  readonly match: ListedMatch;
  readonly answer: (choice: SeatChoice) => void;
}

export interface Navigation {
  readonly screen: ReadonlySignal<Screen>;
  readonly loading: Signal<Loading | undefined>;
  readonly trouble: Signal<ShownTrouble | undefined>;
  readonly passwordPrompt: Signal<PasswordPrompt | undefined>;
  readonly seatPrompt: Signal<SeatPrompt | undefined>;
  /** The menu that `back` has just closed, so that the focus can return to the button that opened it. */
  readonly cameFrom: ReadonlySignal<Menu | undefined>;
  open(menu: Menu): void;
  back(): void;
  /** Closes every menu and message. */
  clear(): void;
}

export function createNavigation(
  { play, readout, over }: Pick<Presenter, "play" | "readout" | "over">,
  viewing: Viewing,
): Navigation {
  const menus = signal<readonly Menu[]>([]);
  const cameFrom = signal<Menu | undefined>();
  const loading = signal<Loading | undefined>();
  const trouble = signal<ShownTrouble | undefined>();
  const passwordPrompt = signal<PasswordPrompt | undefined>();
  const seatPrompt = signal<SeatPrompt | undefined>();

  const screen = computed((): Screen => {
    if (passwordPrompt.value) return "password";
    if (trouble.value) return "trouble";
    if (seatPrompt.value) return "seat";
    const menu = menus.value.at(-1);
    if (viewing.tv.value) return menu ?? (readout.value ? "match" : "standby");
    if (loading.value || (play.value && !readout.value)) return "loading";
    if (menu) return menu;
    if (!play.value) return "title";
    if (viewing.clean.value) return "match";
    if (readout.value?.phase.value === "waiting") return "waiting";
    // A party that is about to go on would show its result for a moment only.
    const goesOn = play.value.kind === "online" && isNextMatchAgreed(play.value.link.value.room);
    return over.value && play.value.kind !== "replay" && !goesOn ? "result" : "match";
  });

  return {
    screen,
    loading,
    trouble,
    passwordPrompt,
    seatPrompt,
    cameFrom,
    open(menu): void {
      batch(() => {
        cameFrom.value = undefined;
        menus.value = [...menus.value, menu];
      });
    },
    back(): void {
      batch(() => {
        cameFrom.value = menus.value.at(-1);
        menus.value = menus.value.slice(0, -1);
      });
    },
    clear(): void {
      batch(() => {
        menus.value = [];
        cameFrom.value = loading.value = trouble.value = undefined;
      });
    },
  };
}
