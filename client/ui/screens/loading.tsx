import type { JSX } from "preact";
import { frontOf } from "../../app/model/page.ts";
import { useApp } from "../hooks/use-app.ts";
import { Fact } from "../parts/fact.tsx";
import { Panel } from "../parts/panel.tsx";
import { Progress } from "../parts/progress.tsx";
import { LeaveButton } from "../widgets/buttons.tsx";

export function LoadingScreen(): JSX.Element {
  const { navigation } = useApp();
  const activity = frontOf(navigation.page.value.activity);
  const { label, share } = activity.kind === "loading" ? activity.step : { label: "Taking our places", share: 1 };
  return (
    <Panel title="One moment">
      <p role="status">{label}…</p>
      <Progress label={label} share={share} />
      <Fact />
      <LeaveButton action="cancel" back skipFocus>
        Cancel
      </LeaveButton>
    </Panel>
  );
}
