import { signal, type ReadonlySignal } from "@preact/signals";

/**
 * A seat keeps the name under which it was taken, and an invite link skips the title screen. So a name is offered
 * while the game loads: whoever ignores the offer goes straight in, and whoever takes it up is waited for.
 */
export interface NameOffer {
  readonly state: ReadonlySignal<"closed" | "open" | "taken">;
  open(): void;
  /** The player has begun on a name. */
  take(): void;
  close(): void;
  /** Closes an offer that was ignored, and waits for one that was taken to be closed. */
  settle(): Promise<void>;
}

export function createNameOffer(): NameOffer {
  const state = signal<NameOffer["state"]["value"]>("closed");
  let proceed: (() => void) | undefined;

  function close(): void {
    state.value = "closed";
    proceed?.();
  }

  return {
    state,
    close,
    open(): void {
      state.value = "open";
    },
    take(): void {
      if (state.peek() === "open") state.value = "taken";
    },
    settle: () =>
      new Promise((resolve) => {
        proceed = resolve;
        if (state.peek() !== "taken") close();
      }),
  };
}
