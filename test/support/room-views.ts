import type { OnlineStatus } from "../../client/session/online/online-session.ts";
import type { MemberView, PartyView } from "../../shared/protocol/room-view.ts";
import type { Phase } from "../../shared/protocol/view.ts";

const NAMES = ["Ann", "Ben", "Cat", "Dan", "Eve"];
export const DUEL_PARTY: PartyView = {
  host: 1,
  leader: 1,
  mode: "duel",
  rounds: 2,
  rotation: "winnerStays",
  locked: false,
};

/** A room as the member `own` sees it. The members are Ann, Ben and so on, with ids from 1. */
export function seenBy(own: string, phase: Phase, changes: Partial<MemberView>[], party?: PartyView): OnlineStatus {
  const members = changes.map((changed, at): MemberView => ({
    id: at + 1,
    name: NAMES[at]!,
    kind: "human",
    presence: "present",
    wins: 0,
    played: 0,
    ready: false,
    sittingOut: false,
    seat: -1,
    called: false,
    readySeconds: 0,
    ...changed,
  }));
  const reservation = { name: "match", roomId: "room", sessionId: "session" };
  return {
    ticket: { matchId: "room", reservation, member: members.find(({ name }) => name === own)?.id },
    status: { kind: "connected" },
    room: { members, party, pause: undefined, roundTicksLeft: 0, spectators: 0 },
    phase,
    notices: [],
    cutShort: undefined,
  };
}
