import type { JSX } from "preact";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { Fact } from "../parts/fact.tsx";
import { Panel } from "../parts/panel.tsx";
import { Progress } from "../parts/progress.tsx";

export function LoadingScreen(): JSX.Element {
  const { navigation } = useApp();
  const { activity } = navigation.page.value;
  const { label, share } = activity.kind === "loading" ? activity.step : { label: "Taking our places", share: 1 };
  return (
    <Panel title="One moment">
      <p role="status">{label}…</p>
      <Progress label={label} share={share} />
      <Fact />
      <Button action="cancel" back skipFocus onPress={navigation.leave}>
        Cancel
      </Button>
    </Panel>
  );
}
