import type { JSX } from "preact";
import { MAX_NAME_LENGTH } from "../../../shared/protocol/api.ts";
import { useApp } from "../app-context.ts";

export function NameField(): JSX.Element {
  const { settings } = useApp();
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
      onInput={(event) => settings.change("player", { name: event.currentTarget.value })}
      onKeyDown={(event) =>
        event.key === "Enter" && !event.isComposing && !event.currentTarget.form && event.currentTarget.blur()
      }
    />
  );
}
