/** What a room's screens say about its people. */
import type { Cheer, PartyRules, Rotation } from "../../../shared/protocol/party.ts";
import type { MemberView } from "../../../shared/protocol/room-view.ts";
import { isUnderWay } from "../../../shared/protocol/view.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import { nextUpOf, ownMemberOf, rivalsOf, shortfallOf, waitersOf } from "../../app/model/line.ts";
import type { OnlineStatus } from "../../session/online/online-session.ts";
import type { FaceMood } from "../parts/face.tsx";
import { isolated } from "../../isolated.ts";
import { listOf } from "../words/formats.ts";

type Status = Pick<OnlineStatus, "room" | "ticket" | "phase">;

export const CHEER_LOOKS: Readonly<Record<Cheer, { readonly words: string; readonly mood: FaceMood }>> = {
  bravo: { words: "Bravo!", mood: "happy" },
  wow: { words: "Wow!", mood: "amazed" },
  laugh: { words: "Ha ha!", mood: "laughing" },
  love: { words: "Kiss!", mood: "smitten" },
  comeOn: { words: "Come on!", mood: "cross" },
  yawn: { words: "Yawn…", mood: "yawning" },
};

export const ROTATION_NAMES: Readonly<Record<Rotation, string>> = { winnerStays: "Winner stays", turns: "Take turns" };

const ORDINAL_SUFFIXES: Partial<Record<Intl.LDMLPluralRule, string>> = { one: "st", two: "nd", few: "rd" };
const ordinals = new Intl.PluralRules("en-GB", { type: "ordinal" });

function ordinal(place: number): string {
  return `${place}${ORDINAL_SUFFIXES[ordinals.select(place)] ?? "th"}`;
}

function namesOf(members: readonly MemberView[]): string {
  return listOf(members.map(({ name }) => isolated(name)));
}

export function rulesInWords({ mode, rounds, rotation }: PartyRules): string {
  const length = modeOf(mode).isContest ? [rounds === 1 ? "one round" : `first to ${rounds} rounds`] : [];
  return [modeOf(mode).name, ...length, ROTATION_NAMES[rotation].toLowerCase()].join(" · ");
}

/** The word beside a member in the line. `tone` is for the styles. */
export function stateOf(member: MemberView, { room, phase }: Status): { tone: string; words: string } | undefined {
  if (member.presence === "empty") return { tone: "absent", words: "joining…" };
  if (member.presence === "away") return { tone: "absent", words: "away" };
  if (member.seat >= 0 && isUnderWay(phase)) return { tone: "fighting", words: "fighting" };
  if (member.sittingOut) return { tone: "absent", words: "sits out" };
  if (member.readySeconds > 0 && !member.ready) return { tone: "late", words: `${member.readySeconds} s` };
  if (member.ready && (member.called || member.kind === "human")) return { tone: "ready", words: "ready" };
  if (member.called) return { tone: "next", words: "not ready" };
  return nextUpOf(room, phase).includes(member) ? { tone: "next", words: "next" } : undefined;
}

/** Where the player stands. `urgent` when their Ready is wanted now, or as soon as this match ends. */
export interface StatusLineWords {
  readonly words: string;
  readonly urgent: boolean;
}

function calm(words: string): StatusLineWords {
  return { words, urgent: false };
}

function waitingFor(members: readonly MemberView[]): string {
  const late = members.filter(({ ready, presence }) => !ready || presence !== "present");
  const seconds = Math.max(0, ...late.map(({ readySeconds }) => readySeconds));
  return late.length === 0 ? "Here we go!" : `Waiting for ${namesOf(late)}${seconds > 0 ? ` (${seconds} s)` : "."}`;
}

export function statusInParty(status: Status): StatusLineWords {
  const { room, phase } = status;
  const own = ownMemberOf(status);
  const shortfall = shortfallOf(room);
  if (!own) return calm("You are watching.");
  if (own.sittingOut) return calm("You are sitting out.");
  if (isUnderWay(phase) && own.seat >= 0) return calm("You are fighting!");
  if (!isUnderWay(phase) && shortfall > 0) {
    const needed = shortfall === 1 ? "One more giraffe is" : `${shortfall} more giraffes are`;
    return calm(`${needed} needed. Send the link${own.id === room.party?.leader ? ", or add a bot" : ""}.`);
  }
  if (own.called && own.ready) return calm(waitingFor(nextUpOf(room, phase).filter((member) => member !== own)));
  if (own.called) return { words: "Your turn! Press Ready.", urgent: true };
  if (nextUpOf(room, phase).includes(own)) {
    return own.ready ? calm("You are next.") : { words: "You are next. Get ready!", urgent: true };
  }
  return calm(`You are ${ordinal(waitersOf(room, phase).indexOf(own) + 1)} in line.`);
}

export function statusInQueue(status: Status, stoodUp: boolean, online: number | undefined): StatusLineWords {
  const rivals = rivalsOf(status);
  if (rivals.some(({ presence }) => presence === "away"))
    return calm("Your rival has lost the connection. You keep your place, and leaving costs nothing.");
  if (rivals.length > 0) {
    return ownMemberOf(status)?.ready ? calm(waitingFor(rivals)) : { words: "Rival found! Press Ready.", urgent: true };
  }
  const crowd = online === undefined ? "" : online <= 1 ? " Only you are online." : ` ${online} people are online.`;
  return calm(
    `${stoodUp ? "Your rival left or did not confirm. You keep your place." : "Looking for a rival…"}${crowd}`,
  );
}

/** `people` is the number of seats for people. */
export function statusInCustom(status: Status, people: number): StatusLineWords {
  const own = ownMemberOf(status);
  const free = people - status.room.members.filter(({ kind }) => kind === "human").length;
  if (free > 0) return calm(`Waiting for ${free === 1 ? "one more player" : `${free} more players`}.`);
  if (own && !own.ready) return { words: "Everyone is here. Press Ready.", urgent: true };
  return calm(waitingFor(status.room.members));
}
