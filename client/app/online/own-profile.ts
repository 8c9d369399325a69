import type { ReadonlySignal } from "@preact/signals";
import type { Profile } from "../../../shared/protocol/records.ts";
import type { Api } from "../../session/api.ts";
import type { CredentialStore } from "../../settings/credentials.ts";
import type { Play } from "../model/play.ts";
import { keepLatestAnswer, type LatestAnswer } from "./latest-answer.ts";

/** One who walks out of a match is back at the title before the server has stored the loss. */
const SAVE_WAIT_MS = 2000;

/** This browser's rating and recent matches. Someone who has never played online has none. */
export function keepOwnProfile(
  api: Pick<Api, "profile">,
  credentials: Pick<CredentialStore, "read">,
  play: ReadonlySignal<Play | undefined>,
): LatestAnswer<Profile> {
  const profile = keepLatestAnswer(() => {
    const { guest } = credentials.read();
    return guest ? api.profile(guest) : undefined;
  });
  let wasOnline = false;
  play.subscribe((now) => {
    if (wasOnline && !now) setTimeout(() => void profile.refresh(), SAVE_WAIT_MS);
    wasOnline = now?.kind === "online";
  });
  return profile;
}
