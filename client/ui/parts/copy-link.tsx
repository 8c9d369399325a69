import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { linkTo, type LinkedRoute } from "../../app/route.ts";
import { Button } from "./button.tsx";

interface CopyLinkProps {
  label: string;
  route: LinkedRoute;
  primary?: boolean;
}

export function CopyLink({ label, route, primary }: CopyLinkProps): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const outcome = useSignal<"untried" | "copied" | "refused">("untried");
  const link = linkTo(route, location.href);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(link);
      outcome.value = "copied";
    } catch {
      // A page served over plain HTTP, as on a home network, has no clipboard API.
      field.current?.select();
      outcome.value = document.execCommand("copy") ? "copied" : "refused";
    }
  }

  const copied = outcome.value === "copied";
  return (
    <div class="input-row">
      <span role="status">
        {outcome.value === "refused" ? "The browser would not copy it. Copy it from here:" : label}
      </span>
      <input
        ref={field}
        type="text"
        readOnly
        aria-label={label}
        data-link={route.page}
        value={link}
        onFocus={(event) => event.currentTarget.select()}
      />
      <Button action={`copy-${route.page}`} icon={copied ? "tick" : "link"} primary={primary} onPress={copy}>
        {copied ? "Copied" : "Copy"}
      </Button>
    </div>
  );
}
