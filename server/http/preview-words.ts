/** What a chat program shows for a link. A replay's words do not give away who won. */
import type { ListedRoom } from "../../shared/protocol/api.ts";
import type { Route } from "../../shared/protocol/links.ts";
import type { ListedReplay } from "../../shared/protocol/records.ts";
import type { Mode } from "../../shared/protocol/setup.ts";
import { modeOf } from "../../shared/sim/modes/modes.ts";

export interface PreviewWords {
  readonly title: string;
  readonly description: string;
}

const PITCH = "Giraffes settle it by swinging their necks.";
const TO_PLAY = `${PITCH} It plays in the browser, with nothing to install.`;

/** For a link whose match is unknown, or must not be told. */
export function plainWords(page: Route["page"]): PreviewWords {
  if (page === "join") return { title: "You are challenged to a neck fight", description: TO_PLAY };
  if (page === "watch") return { title: "Watch a neck fight, live", description: PITCH };
  if (page === "replay") return { title: "Watch the replay of a neck fight", description: PITCH };
  if (page === "tv") return { title: "Necking TV", description: `The best fight of the moment, all day. ${PITCH}` };
  return { title: "Necking", description: TO_PLAY };
}

export function invitationWords({ leader, seats, mode, party }: ListedRoom): PreviewWords {
  const inviter = party ? leader : seats.find(({ kind, name }) => kind === "human" && name)?.name;
  if (!inviter) return plainWords("join");
  return {
    title: `${inviter} ${modeOf(mode).invitation}`,
    description: party ? `${TO_PLAY} Up to 16 can join.` : TO_PLAY,
  };
}

export function liveWords({ seats, mode, party, leader }: ListedRoom): PreviewWords {
  if (party && leader) return { title: `Watch the neck fights at ${leader}’s party`, description: PITCH };
  if (party || seats.some(({ name }) => !name)) return plainWords("watch");
  return { title: `${billOf(mode, seats)}, live`, description: `Watch it as it happens. ${PITCH}` };
}

export function replayWords({ seats, mode }: ListedReplay, seconds: number | undefined): PreviewWords {
  const title = `${billOf(mode, seats)}: ${seconds ? "watch this moment" : "the replay"}`;
  return { title, description: PITCH };
}

function billOf(mode: Mode, seats: readonly { readonly name: string }[]): string {
  return seats.map(({ name }) => name).join(modeOf(mode).isContest ? " v " : " and ");
}
