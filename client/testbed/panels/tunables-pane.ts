import { effect, type ReadonlySignal, type Signal } from "@preact/signals";
import { Pane, type FolderApi } from "tweakpane";
import { TUNABLES } from "../../../shared/sim/tunables.ts";
import { resolveTuning, TUNABLE_NAMES, type TunableName } from "../../../shared/sim/tuning.ts";
import { withValue } from "../changes.ts";
import type { Changes } from "../history.ts";

/** Which tunables to show. With none, all are listed, in folders that the person opens. */
export type Filter = ((name: TunableName) => boolean) | undefined;

/** Keeps a dragged slider from writing sixteen digits into the tuning file. */
function tidy(value: number): number {
  return Number(value.toPrecision(4));
}

/** A slider for every row of the tuning table. They last as long as the page. */
export function createTunablesPane(
  container: HTMLElement,
  changes: Signal<Changes>,
  filter: ReadonlySignal<Filter>,
): void {
  const pane = new Pane({ container });
  const values = { ...resolveTuning(changes.peek()) };
  const folders = new Map<string, FolderApi>();

  const rows = TUNABLE_NAMES.map((name) => {
    const { group, value: usual, min, max, unit, about } = TUNABLES[name];
    if (!folders.has(group)) folders.set(group, pane.addFolder({ title: group, expanded: false }));
    const step = unit === "count" ? 1 : undefined;
    const binding = folders.get(group)!.addBinding(values, name, {
      label: `${name}\n${min}–${max} ${unit}`,
      min,
      max,
      step,
      keyScale: step ?? (max - min) / 100,
      format: (value: number) => String(tidy(value)),
    });
    binding.element.title = `${about}. Default ${usual}.`;
    binding.element.dataset.tunable = name;
    binding.element.querySelector("input")?.setAttribute("aria-label", name);
    binding.on("change", ({ value }) => {
      // A refresh reports a change too.
      if (value !== (changes.peek()[name] ?? usual)) changes.value = withValue(changes.peek(), name, tidy(value));
    });
    return { name, binding };
  });

  effect(() => {
    Object.assign(values, resolveTuning(changes.value));
    for (const { name, binding } of rows) binding.element.toggleAttribute("data-changed", name in changes.value);
    pane.refresh();
  });
  effect(() => {
    const shown = filter.value;
    for (const { name, binding } of rows) binding.hidden = shown ? !shown(name) : false;
    for (const folder of folders.values()) {
      folder.hidden = folder.children.every((row) => row.hidden);
      folder.expanded = shown !== undefined;
    }
  });
}
