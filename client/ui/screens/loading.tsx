import type { JSX } from "preact";
import { useApp } from "../app-context.ts";
import { Button } from "../parts/button.tsx";
import { Fact } from "../parts/fact.tsx";
import { NameField } from "../parts/name-field.tsx";
import { Panel } from "../parts/panel.tsx";
import { Progress } from "../parts/progress.tsx";

export function LoadingScreen(): JSX.Element {
  const { navigation, launcher, engineState } = useApp();
  const { label, share } = navigation.loading.value ?? { label: "Taking our places", share: 1 };
  const offer = launcher.namePrompt.state.value;
  const ready = offer === "taken" && engineState.value === "ready";
  return (
    <Panel title={offer === "closed" ? "One moment" : "You are invited"}>
      {offer !== "closed" && <NameForm />}
      <p role="status">{ready ? "Ready when you are." : `${label}…`}</p>
      <Progress label={label} share={ready ? 1 : share} />
      <Fact />
      <Button action="cancel" back skipFocus onPress={() => launcher.cancel()}>
        Cancel
      </Button>
    </Panel>
  );
}

function NameForm(): JSX.Element {
  const { namePrompt } = useApp().launcher;
  return (
    <form
      class="input-row"
      onFocusIn={() => namePrompt.take()}
      onSubmit={(event) => {
        event.preventDefault();
        namePrompt.close();
      }}
    >
      <span>Play under a name, if you like</span>
      <NameField />
      <Button action="join" primary skipFocus>
        Join
      </Button>
    </form>
  );
}
