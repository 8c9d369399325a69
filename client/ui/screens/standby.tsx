import type { JSX } from "preact";
import { useApp } from "../hooks/use-app.ts";
import { LeaveButton } from "../widgets/buttons.tsx";

/** TV with nothing to show yet, or while its server is away. */
export function StandbyScreen(): JSX.Element {
  const { navigation } = useApp();
  return (
    <div class="standby">
      <h1 class="outlined">Necking TV</h1>
      <p class="outlined" role="status">
        Looking for a fight…
      </p>
      {!navigation.page.value.clean && <LeaveButton back>Menu</LeaveButton>}
    </div>
  );
}
