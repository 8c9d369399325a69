import type { JSX } from "preact";
import { isLocalHost } from "../../shared/protocol/local-network.ts";
import { Button } from "../ui/parts/button.tsx";
import { Panel } from "../ui/parts/panel.tsx";
import type { Desk } from "./desk.ts";

export function SignIn({ desk }: { desk: Desk }): JSX.Element {
  const { words, hasFailed } = desk.outcome.value;
  if (!isSecureContext && !isLocalHost(location.hostname)) {
    return (
      <Panel title="Host">
        <p role="alert">
          This page came by plain HTTP, so anyone on the way could read your token. Open it by HTTPS, from the server’s
          own network, or through an SSH tunnel.
        </p>
      </Panel>
    );
  }
  return (
    <Panel title="Host">
      <form
        class="stack"
        onSubmit={(event) => {
          event.preventDefault();
          void desk.signIn((new FormData(event.currentTarget).get("token") as string).trim());
        }}
      >
        <label for="token">This server’s admin token</label>
        <input id="token" name="token" type="password" autocomplete="current-password" required autofocus />
        {hasFailed && (
          <p class="warning" role="alert">
            {words}
          </p>
        )}
        <Button action="sign-in" primary>
          Sign in
        </Button>
      </form>
    </Panel>
  );
}
