import { useComputed, type ReadonlySignal } from "@preact/signals";
import type { JSX } from "preact";

interface MeterProps {
  kind: "poise" | "stamina" | "wind-up" | "bond" | "harvest";
  label: string;
  /** In per cent. It is bound straight to attributes, so a change renders nothing. */
  value: ReadonlySignal<number>;
}

export function Meter({ kind, label, value }: MeterProps): JSX.Element {
  const style = useComputed(() => `--fill:${value.value / 100}`);
  return <div class={`meter meter-${kind}`} role="meter" aria-label={label} aria-valuenow={value} style={style} />;
}
