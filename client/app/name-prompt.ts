import { signal, type ReadonlySignal } from "@preact/signals";

/**
 * A seat's name is fixed on joining, and an invite link skips the title screen. So the page prompts for a name while
 * the game loads. Joining waits only if the player has focused the field.
 */
export interface NamePrompt {
  readonly state: ReadonlySignal<"closed" | "open" | "taken">;
  open(): void;
  /** The player has focused the name field. */
  take(): void;
  close(): void;
  /** Closes a prompt that was ignored; otherwise waits until the player closes it. */
  settle(): Promise<void>;
}

export function createNamePrompt(): NamePrompt {
  const state = signal<NamePrompt["state"]["value"]>("closed");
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
