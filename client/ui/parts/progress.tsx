import type { JSX } from "preact";
import type { LoadingStep } from "../../app/model/page.ts";

export function Progress({ label, share }: LoadingStep): JSX.Element {
  return (
    <div class="progress" role="progressbar" aria-label={label} aria-valuenow={Math.round(share * 100)}>
      <div style={{ scale: `${share} 1` }} />
    </div>
  );
}
