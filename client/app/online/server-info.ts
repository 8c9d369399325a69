import { signal, type ReadonlySignal } from "@preact/signals";
import type { ServerInfo } from "../../../shared/protocol/api.ts";
import type { Api } from "../../session/api.ts";

/** What the server last said of itself. */
export interface ServerInfoCache {
  readonly current: ReadonlySignal<ServerInfo | undefined>;
  /** Undefined when the server does not answer, which leaves `current` as it was. */
  refresh(): Promise<ServerInfo | undefined>;
}

export function createServerInfoCache(api: Pick<Api, "server">): ServerInfoCache {
  const current = signal<ServerInfo | undefined>();
  return {
    current,
    refresh: () =>
      api.server().then(
        (info) => (current.value = info),
        () => undefined,
      ),
  };
}
