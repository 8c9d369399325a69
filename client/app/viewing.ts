import { computed, signal, type ReadonlySignal, type Signal } from "@preact/signals";
import { asksClean } from "../../shared/protocol/links.ts";
import { routeOf } from "./platform/route.ts";

/** The ways of watching that need nobody at the keys. */
export interface Viewing {
  /** Necking TV chooses what is shown. */
  readonly tv: Signal<boolean>;
  /** Only the picture, the score and the captions are shown, until the page goes back to the title. */
  readonly clean: Signal<boolean>;
  /** Either of the two: no screen that waits for a press comes up by itself. */
  readonly handsOff: ReadonlySignal<boolean>;
}

export function createViewing(address: string): Viewing {
  const tv = signal(false);
  const clean = signal(asksClean(new URL(address).searchParams) && routeOf(address).page !== "title");
  return { tv, clean, handsOff: computed(() => tv.value || clean.value) };
}
