import type { JSX } from "preact";
import { useLoaded } from "../dom/effects.ts";

/** In modules. The standard asks for this much white around a code. */
const QUIET_ZONE = 4;

/** Keeps its place while the encoder downloads. If that fails it goes, and the link beside it still serves. */
export function QrCode({ text }: { text: string }): JSX.Element | null {
  const encoder = useLoaded(() => import("uqr"));
  if (encoder === null) return null;
  const rows = encoder?.encode(text, { border: QUIET_ZONE, boostEcc: true }).data ?? [];
  const path = rows.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ""))).join("");
  return (
    <svg class="qr-code" role="img" aria-label="QR code of the link" viewBox={`0 0 ${rows.length} ${rows.length}`}>
      {path && <path d={path} />}
    </svg>
  );
}
