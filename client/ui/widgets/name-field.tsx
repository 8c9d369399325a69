import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { MAX_NAME_LENGTH, type NameAnswer } from "../../../shared/protocol/api.ts";
import { isShortEnough, longestNameIn, tidyName } from "../../../shared/protocol/names.ts";
import { debounced } from "../../app/platform/lifetime.ts";
import { useLifetime } from "../dom/effects.ts";
import { useApp, useVisit } from "../hooks/use-app.ts";

const CHECK_DELAY_MS = 300;

const NOTES: Readonly<Record<NameAnswer["verdict"] | "tooLong", string>> = {
  allowed: "",
  filtered: "This server’s word filter refuses this name. In public matches you will be “Giraffe”.",
  reset: "This server’s host does not allow this name. Online you will be “Giraffe”.",
  tooLong: `A name has at most ${MAX_NAME_LENGTH} characters.`,
};

/** The name that the player plays under, from now on and in the room that they are in. */
export function NameField(): JSX.Element {
  const { api, settings } = useApp();
  const visit = useVisit();
  const noteId = useId();
  const verdict = useSignal<NameAnswer["verdict"]>("allowed");
  /** What was typed past the limit. It stays in the field, since cutting it would break an input method's word. */
  const tooLong = useSignal<string>();
  const { name } = settings.current.value.player;

  useLifetime((lifetime) => {
    debounced(lifetime, CHECK_DELAY_MS, async () => {
      // With no answer there is nothing to warn of: solo play needs no server.
      const answer = tidyName(name) ? await api.checkName(name).catch(() => undefined) : undefined;
      if (!lifetime.aborted) verdict.value = answer?.verdict ?? "allowed";
    })();
  }, name);

  function change(typed: string): void {
    tooLong.value = isShortEnough(typed) ? undefined : typed;
    const fitting = longestNameIn(typed);
    settings.change("player", { name: fitting });
    visit?.rename(fitting);
  }
  const state = tooLong.value === undefined ? verdict.value : "tooLong";
  return (
    <span class="name-field" data-verdict={state}>
      <input
        type="text"
        name="name"
        aria-label="Your name"
        aria-describedby={noteId}
        aria-invalid={state !== "allowed"}
        placeholder="Your name"
        autocomplete="nickname"
        spellcheck={false}
        dir="auto"
        data-default={false}
        value={tooLong.value ?? name}
        onInput={(event) => change(event.currentTarget.value)}
        onBlur={() => (tooLong.value = undefined)}
        onKeyDown={(event) => event.key === "Enter" && !event.isComposing && event.currentTarget.blur()}
      />
      <small id={noteId} role="status">
        {NOTES[state]}
      </small>
    </span>
  );
}
