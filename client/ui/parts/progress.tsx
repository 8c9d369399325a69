import type { JSX } from "preact";
import type { Loading } from "../../app/model/navigation.ts";

export function Progress({ label, share }: Loading): JSX.Element {
  return (
    <div class="progress" role="progressbar" aria-label={label} aria-valuenow={Math.round(share * 100)}>
      <div style={{ scale: `${share} 1` }} />
    </div>
  );
}
