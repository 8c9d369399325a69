import type { JSX } from "preact";
import { MAX_NAME_LENGTH } from "../../../shared/protocol/api.ts";
import { useApp, useVisit } from "../hooks/use-app.ts";

/** The name that the player plays under, from now on and in the room that they are in. */
export function NameField(): JSX.Element {
  const { settings } = useApp();
  const visit = useVisit();
  function change(name: string): void {
    settings.change("player", { name });
    visit?.rename(name);
  }
  return (
    <input
      type="text"
      name="name"
      aria-label="Your name"
      placeholder="Your name"
      autocomplete="nickname"
      spellcheck={false}
      dir="auto"
      data-default={false}
      maxLength={MAX_NAME_LENGTH}
      value={settings.current.value.player.name}
      onInput={(event) => change(event.currentTarget.value)}
      onKeyDown={(event) => event.key === "Enter" && !event.isComposing && event.currentTarget.blur()}
    />
  );
}
