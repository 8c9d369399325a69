import { batch, signal, type ReadonlySignal } from "@preact/signals";
import type { Navigation } from "../model/navigation.ts";
import type { LocalPlay, OnlinePlay } from "../model/play.ts";
import type { Presenter } from "../display/presenter.ts";

/** A match on this machine that is shown in place of the room, which stays joined. */
export interface Sparring {
  readonly state: ReadonlySignal<"off" | "loading" | "on">;
  /** The room stays on screen until the physics has loaded. */
  start(): void;
  /** Back to the room. */
  stop(): void;
}

interface SparringParts {
  readonly play: OnlinePlay;
  readonly lifetime: AbortSignal;
  readonly presenter: Pick<Presenter, "show">;
  readonly navigation: Pick<Navigation, "clear">;
  readonly open: () => Promise<LocalPlay>;
  readonly onFailure: (error: unknown) => void;
}

export function createSparring({ play, lifetime, presenter, navigation, open, onFailure }: SparringParts): Sparring {
  const state = signal<Sparring["state"]["value"]>("off");
  let loading: Promise<LocalPlay> | undefined;
  let local: LocalPlay | undefined;

  function show(next: LocalPlay | undefined): void {
    const last = local;
    local = next;
    batch(() => {
      navigation.clear();
      presenter.show(next ?? play);
      state.value = next ? "on" : "off";
    });
    last?.session.close();
  }

  async function start(): Promise<void> {
    if (state.peek() !== "off") return;
    state.value = "loading";
    const own = (loading = open());
    try {
      const opened = await own;
      if (loading === own) show(opened);
      else opened.session.close();
    } catch (error) {
      if (loading !== own) return;
      state.value = "off";
      onFailure(error);
    }
  }

  lifetime.addEventListener("abort", () => {
    loading = undefined;
    local?.session.close();
  });
  return {
    state,
    start: () => void start(),
    stop(): void {
      loading = undefined;
      if (local) show(undefined);
      else state.value = "off";
    },
  };
}
