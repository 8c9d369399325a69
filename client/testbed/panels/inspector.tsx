import { untracked, useComputed, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { TUNABLES } from "../../../shared/sim/tunables.ts";
import { describeSelection, selected } from "../selection.ts";
import type { Playback } from "../playback.ts";
import { Figures } from "./figures.tsx";
import { createTunablesPane, type Filter } from "./tunables-pane.ts";
import { TuningFile } from "./tuning-file.tsx";

export function Inspector({ playback }: { readonly playback: Playback }): JSX.Element {
  const container = useRef<HTMLDivElement>(null);
  const search = useSignal("");
  const filter = useComputed((): Filter => {
    const words = search.value.trim().toLowerCase();
    if (words) return (name) => `${name} ${TUNABLES[name].group} ${TUNABLES[name].about}`.toLowerCase().includes(words);
    const selection = selected.value;
    const picked = selection && untracked(() => describeSelection(playback.bench.match, selection));
    return picked && ((name) => picked.groups.includes(TUNABLES[name].group));
  });
  useLayoutEffect(() => createTunablesPane(container.current!, playback.changes, filter), []);
  return (
    <aside class="inspector" aria-label="Inspector">
      <Picked playback={playback} />
      <input
        type="search"
        aria-label="Find a tunable"
        placeholder="Find a tunable"
        onInput={(event) => (search.value = event.currentTarget.value)}
      />
      <div class="tunables" ref={container} />
      <TuningFile changes={playback.changes} />
    </aside>
  );
}

function Picked({ playback }: { readonly playback: Playback }): JSX.Element {
  if (!selected.value) return <p class="tip">Click a body or a joint to see its values. Drag it to pull.</p>;
  const picked = describeSelection(playback.bench.match, selected.value);
  return (
    <section aria-label="Picked">
      <h2>
        {picked?.title ?? "Not in the world now"}
        <button aria-label="Clear the selection" onClick={() => (selected.value = undefined)}>
          ×
        </button>
      </h2>
      <Figures rows={picked?.values ?? []} />
    </section>
  );
}
