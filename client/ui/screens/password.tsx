import type { JSX } from "preact";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { Panel } from "../parts/panel.tsx";

export function PasswordScreen(): JSX.Element | null {
  const { page, send } = useApp().navigation;
  const { prompt } = page.value;
  if (prompt?.kind !== "password") return null;
  return (
    <Panel title="A private herd">
      <form
        class="stack"
        onSubmit={(event) => {
          event.preventDefault();
          send({ kind: "answer", answer: new FormData(event.currentTarget).get("password") as string });
        }}
      >
        <label for="password">This server needs a password. Its host has it.</label>
        <input id="password" name="password" type="password" autocomplete="current-password" required />
        {prompt.lastWasWrong && (
          <p class="warning" role="alert">
            That password is wrong.
          </p>
        )}
        <div class="pairs">
          <Button action="cancel" back onPress={() => send({ kind: "answer" })}>
            Cancel
          </Button>
          <Button action="enter">Enter</Button>
        </div>
      </form>
    </Panel>
  );
}
