import type { Ticket } from "../../../shared/protocol/api.ts";
import { download } from "../../download.ts";
import { PageError } from "../../page-error.ts";
import type { IntentSource } from "../../session/session.ts";
import { onlinePlayOf, type OnlinePlay } from "../model/play.ts";
import { PAGE_BUILD } from "../platform/page-build.ts";

/** What a session needs to reach its server, and to come back to it. */
export interface ServerAccess {
  readonly serverUrl: string;
  readonly rejoin: (ticket: Ticket) => Promise<Ticket>;
}

/** Starts the download, so that it runs beside the engine's. `openOnline` reports a failure. */
export function preloadOnline(): void {
  import("../../session/online/online-session.ts").catch(() => undefined);
}

export async function openOnline(ticket: Ticket, access: ServerAccess, intents: IntentSource): Promise<OnlinePlay> {
  const { OnlineSession } = await download(import("../../session/online/online-session.ts"));
  const session = await OnlineSession.join({ ticket, ...access, build: PAGE_BUILD }, intents).catch(
    (cause: unknown) => {
      throw new PageError("noSocket", "The WebSocket did not open", cause);
    },
  );
  return onlinePlayOf(session);
}
