/** What a room's list of members means for one of them. */
import type { MemberView, RoomView } from "../../../shared/protocol/room-view.ts";
import { isUnderWay, type Phase } from "../../../shared/protocol/view.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import type { OnlineStatus } from "../../session/online/online-session.ts";

/** Undefined for a spectator. */
export function ownMemberOf({ room, ticket }: Pick<OnlineStatus, "room" | "ticket">): MemberView | undefined {
  return room.members.find(({ id }) => id === ticket.member);
}

/** Those of a party who wait for a turn, front first. */
export function waitersOf({ members }: RoomView, phase: Phase): MemberView[] {
  return members.filter(({ sittingOut, seat, called }) => !sittingOut && (isUnderWay(phase) ? seat < 0 : !called));
}

/** Who fights in a party's next match. While a match is under way, those who are sure to, whoever wins it. */
export function nextUpOf(room: RoomView, phase: Phase): MemberView[] {
  const { members, party } = room;
  if (!party || !isUnderWay(phase)) return members.filter(({ called }) => called);
  const staying = party.rotation === "winnerStays" ? 1 : 0;
  return waitersOf(room, phase).slice(0, modeOf(party.mode).seats.max - staying);
}

/** How many more fighters a party's next match needs. */
export function shortfallOf({ members, party }: RoomView): number {
  const playing = members.filter(({ sittingOut }) => !sittingOut).length;
  return party ? Math.max(0, modeOf(party.mode).seats.min - playing) : 0;
}

/** A party's next match is lined up, and starts without another word from anybody. */
export function isNextMatchAgreed(room: RoomView): boolean {
  const called = room.members.filter((member) => member.called);
  return room.party !== undefined && shortfallOf(room) === 0 && called.length > 0 && called.every(({ ready }) => ready);
}

/** The others in the next match of a member who is called to it. Empty while that match cannot be made up. */
export function rivalsOf(status: Pick<OnlineStatus, "room" | "ticket" | "phase">): MemberView[] {
  const { room, phase } = status;
  const own = ownMemberOf(status);
  if (!own?.called || (room.party ? shortfallOf(room) > 0 : phase !== "waiting")) return [];
  return room.members.filter((member) => member.called && member !== own && member.presence !== "empty");
}
