import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { linkTo } from "../app/platform/route.ts";
import { useLifetime } from "../ui/dom/effects.ts";
import { Button } from "../ui/parts/button.tsx";
import { boundTo, ChoiceField } from "../ui/parts/fields.tsx";
import type { Desk } from "./desk.ts";
import { LISTS, type ListLook, type Row } from "./lists.ts";

/** More would be slow on a phone. A search finds the rest. */
const MOST_SHOWN = 100;
/** A shorter list needs no search. */
const SEARCH_FROM = 8;
const BAN_TIMES = [
  ["1h", "An hour"],
  ["1d", "A day"],
  ["7d", "A week"],
  ["365d", "A year"],
] as const;

/** It never loads again by itself, so that no row moves under a finger. */
export function List({ desk, verb }: { desk: Desk; verb: keyof typeof LISTS }): JSX.Element {
  const look: ListLook = LISTS[verb];
  const loaded = useSignal<readonly Row[] | Error>();
  const search = useSignal("");
  const refreshes = useSignal(0);
  // The server has more players than it lists, so it does that search.
  const text = verb === "players" ? search.value.trim() : undefined;
  useLifetime(async (lifetime) => {
    const answer = await desk.list<Row>(verb, { text }).catch((error: Error) => error);
    if (!lifetime.aborted) loaded.value = answer;
  }, `${desk.acts.value} ${refreshes.value} ${text}`);

  const all = loaded.value instanceof Error ? [] : (loaded.value ?? []);
  const wanted = text === undefined ? search.value.trim().toLowerCase() : "";
  const found = all.filter((row) => Object.values(row).join(" ").toLowerCase().includes(wanted));
  const rows = (verb === "acts" ? found.toReversed() : found).slice(0, MOST_SHOWN);
  return (
    <section class="stack" data-list={verb}>
      <header class="row">
        <h2 class="grow">
          {look.title} {all.length > 0 && <small>{all.length}</small>}
        </h2>
        <Button action="refresh" icon="again" label={`Refresh: ${look.title}`} onPress={() => refreshes.value++} />
      </header>
      {(all.length >= SEARCH_FROM || search.value) && (
        <input
          type="text"
          aria-label="Search"
          placeholder="Search"
          onInput={(event) => (search.value = event.currentTarget.value)}
        />
      )}
      {rows.some((row) => look.acts?.(row).some((act) => act && act[1] === "ban")) && (
        <ChoiceField label="Bans last" action="ban-time" options={BAN_TIMES} {...boundTo(desk.banTime)} />
      )}
      {loaded.value instanceof Error ? (
        <p class="warning" role="alert">
          {loaded.value.message}
        </p>
      ) : (
        rows.length === 0 && <p>{!loaded.value ? "Looking…" : all.length > 0 ? "Nothing is found." : look.empty}</p>
      )}
      <ul class="entries">
        {rows.map((row) => (
          <Entry desk={desk} look={look} row={row} />
        ))}
      </ul>
      {found.length > rows.length && <p class="note">These are the first {MOST_SHOWN}. Search for the others.</p>}
    </section>
  );
}

function Entry({ desk, look, row }: { desk: Desk; look: ListLook; row: Row }): JSX.Element {
  const acts = look.acts?.(row).filter((act) => act !== false) ?? [];
  return (
    <li class="row wrap">
      <div class="entry-words">
        <bdi>{look.name(row) || "No name"}</bdi>
        <p class="note">
          {look.detail(row)}{" "}
          {look.link && (
            <a href={linkTo(look.link(row), location.href)} target="_blank">
              Watch
            </a>
          )}
        </p>
      </div>
      <div class="row wrap">
        {acts.map(([label, verb, operands]) => (
          <Button action={verb} onPress={() => desk.act(verb, { ...operands, time: desk.banTime.value })}>
            {label}
          </Button>
        ))}
      </div>
    </li>
  );
}
