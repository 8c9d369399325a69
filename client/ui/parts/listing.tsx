import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { failureOf, type Failure } from "../../app/model/failure.ts";
import { useLifetime } from "../dom/effects.ts";
import { keptSignal } from "../dom/places.ts";
import { Button } from "./button.tsx";
import { Face, type FaceMood } from "./face.tsx";

const PAGE_SIZE = 20;

interface ListingProps<Item> {
  /** Its page is kept under this name while the player watches something from it. */
  name: string;
  load: (offset: number, limit: number) => Promise<{ items: readonly Item[]; more: boolean }>;
  /** Loads again this often. */
  refreshMs?: number;
  empty: ComponentChildren;
  children: (items: readonly Item[]) => ComponentChildren;
}

/** A paged list from the server, with its loading, empty and error states. */
export function Listing<Item>({ name, load, refreshMs, empty, children }: ListingProps<Item>): JSX.Element {
  const request = keptSignal(`${name} request`, { offset: 0 });
  const page = keptSignal<Awaited<ReturnType<typeof load>> | undefined>(`${name} page`, undefined);
  const failure = useSignal<Failure | undefined>();
  const { offset } = request.value;

  useLifetime(async function refresh(lifetime) {
    failure.value = undefined;
    try {
      const loaded = await load(offset, PAGE_SIZE);
      if (lifetime.aborted) return;
      page.value = loaded;
      if (refreshMs) setTimeout(() => lifetime.aborted || void refresh(lifetime), refreshMs);
    } catch (error) {
      if (!lifetime.aborted) failure.value = failureOf(error);
    }
  }, request.value);

  const turnTo = (to: number) => () => void (request.value = { offset: to });
  if (failure.value) {
    return (
      <Remark mood="dazed">
        <h2>{failure.value.title}</h2>
        <p>{failure.value.detail}</p>
        <Button action="retry" icon="again" onPress={turnTo(offset)}>
          Try again
        </Button>
      </Remark>
    );
  }
  if (!page.value) return <Remark>Looking…</Remark>;
  const { items, more } = page.value;
  return (
    <>
      {items.length > 0 ? children(items) : <Remark>{empty}</Remark>}
      {(more || offset > 0) && (
        <div class="pager row wrap">
          <Button
            action="previous-page"
            icon="back"
            label="Previous page"
            disabled={offset === 0}
            onPress={turnTo(offset - PAGE_SIZE)}
          />
          Page {offset / PAGE_SIZE + 1}
          <Button
            action="next-page"
            icon="next"
            label="Next page"
            disabled={!more}
            onPress={turnTo(offset + PAGE_SIZE)}
          />
        </div>
      )}
    </>
  );
}

function Remark({ mood, children }: { mood?: FaceMood; children: ComponentChildren }): JSX.Element {
  return (
    <div class="remark" role="status">
      <Face mood={mood} />
      {children}
    </div>
  );
}
