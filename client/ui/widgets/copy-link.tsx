import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { LinkedRoute } from "../../../shared/protocol/links.ts";
import { sharedLink, type LinkReach } from "../../app/platform/route.ts";
import { useApp } from "../hooks/use-app.ts";
import { copyText } from "../dom/copy-text.ts";
import { Button } from "../parts/button.tsx";
import { QrCode } from "../parts/qr-code.tsx";

interface CopyLinkProps {
  label: string;
  route: LinkedRoute;
  primary?: boolean;
  /** Adds a QR code, unless no other device could open the link. */
  qr?: boolean;
}

const REACH_NOTES: Readonly<Record<LinkReach, string | undefined>> = {
  site: undefined,
  network: "It works for people on the same Wi-Fi or network as this computer.",
  internet: "It works for anyone, if this computer's firewall lets them in.",
  machine: "Only this computer can open it: the server listens on no network (see --host).",
  localName: "Only this computer can open it. Open the game at its network address, or set --site-url.",
};

const SHARE_TEXTS: Readonly<Record<LinkedRoute["page"], string>> = {
  join: "Come and settle it like giraffes.",
  watch: "Watch these giraffes fight.",
  replay: "Watch this giraffe fight.",
};

export function CopyLink({ label, route, primary, qr }: CopyLinkProps): JSX.Element {
  const { server } = useApp();
  const field = useRef<HTMLInputElement>(null);
  const outcome = useSignal<"untried" | "copied" | "refused">("untried");
  const { link, reach } = sharedLink(route, location.href, server.current.value?.site);
  const kind = route.seconds ? "moment" : route.page;
  const note = REACH_NOTES[reach];
  // The computer may have changed networks since the page loaded.
  useLayoutEffect(() => {
    if (route.page === "join" && reach !== "site") void server.refresh();
  }, [server]);

  async function copy(): Promise<void> {
    outcome.value = (await copyText(link)) ? "copied" : "refused";
    if (outcome.value === "refused") field.current?.select();
  }

  async function share(): Promise<void> {
    try {
      await navigator.share({ title: "Necking", text: SHARE_TEXTS[route.page], url: link });
    } catch (error) {
      const isDismissed = error instanceof DOMException && error.code === DOMException.ABORT_ERR;
      if (!isDismissed) await copy();
    }
  }

  const copied = outcome.value === "copied";
  return (
    <div class="copy-link row wrap">
      <div class="input-row">
        <span role="status">
          {outcome.value === "refused" ? "The browser would not copy it. Copy it from here:" : label}
        </span>
        <input
          ref={field}
          type="text"
          readOnly
          aria-label={label}
          data-link={kind}
          value={link}
          onFocus={(event) => event.currentTarget.select()}
        />
        <div class="row">
          <Button action={`copy-${kind}`} icon={copied ? "tick" : "link"} primary={primary} onPress={copy}>
            {copied ? "Copied" : "Copy"}
          </Button>
          {"share" in navigator && <Button action={`share-${kind}`} icon="share" label="Share" onPress={share} />}
        </div>
        {note && <small data-reach={reach}>{note}</small>}
      </div>
      {qr && reach !== "machine" && reach !== "localName" && <QrCode text={link} />}
    </div>
  );
}
