import { signal, type ReadonlySignal } from "@preact/signals";
import type { Profile } from "../../../shared/protocol/records.ts";
import type { Api } from "../../session/api.ts";
import type { CredentialStore } from "../../settings/credentials.ts";
import type { Play } from "../model/play.ts";

/** One who walks out of a match is back at the title before the server has stored the loss. */
const SAVE_WAIT_MS = 2000;

/** This browser's rating and recent matches. */
export interface OwnProfile {
  /** The latest that the server gave. Undefined until then, and for someone who has never queued. */
  readonly current: ReadonlySignal<Profile | undefined>;
  /** A failure keeps the last answer, since no screen depends on this. */
  refresh(): void;
}

export function createOwnProfile(
  api: Pick<Api, "profile">,
  credentials: CredentialStore,
  play: ReadonlySignal<Play | undefined>,
): OwnProfile {
  const current = signal<Profile | undefined>();
  let latestRequest = 0;

  function refresh(): void {
    const { guest } = credentials.read();
    if (!guest) return;
    const request = ++latestRequest;
    api.profile(guest).then(
      (profile) => request === latestRequest && (current.value = profile),
      () => {},
    );
  }

  let wasOnline = false;
  play.subscribe((now) => {
    if (wasOnline && !now) setTimeout(refresh, SAVE_WAIT_MS);
    wasOnline = now?.kind === "online";
  });
  return { current, refresh };
}
