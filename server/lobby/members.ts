/** The rules for coming and going. Like all of the lobby's rules, each edits the lobby that it is given. */
import { botName } from "../../shared/bots/registry.ts";
import type { RefusalCode } from "../../shared/protocol/api.ts";
import type { CloseCause, RoomNotice } from "../../shared/protocol/lobby.ts";
import { MAX_MEMBERS } from "../../shared/protocol/party.ts";
import type { BotId } from "../../shared/protocol/setup.ts";
import { drainNotices } from "./closing.ts";
import type { Admission, Application, LobbyEffect, LobbyEvent } from "./events.ts";
import { flagsOf, partyOf, rulesOf } from "./kinds.ts";
import { sendToBack } from "./line.ts";
import { freeSeats, holdsPlace, isFighting, memberIn, memberOn, peopleIn, RESERVATION_SECONDS } from "./lobby.ts";
import type { ConnectionId, Lobby, Member } from "./lobby.ts";
import { giveName } from "./names.ts";
import { isAbsent } from "./pauses.ts";
import { awaitsConfirmation, takesPairedFighter } from "./queue.ts";

type Applied = Extract<LobbyEvent, { kind: "applied" }>;
type Connected = Extract<LobbyEvent, { kind: "connected" }>;

/** How many of those who have gone a party remembers, with their scores. */
export const MAX_FORMER_MEMBERS = 48;
/** A stranger should not wait long for someone who may have closed the tab. */
const PAIRING_SECONDS = 15;
const EXPULSIONS = {
  removed: "The party's leader has removed you.",
  expelled: "The server's host has removed you.",
  unconfirmed: "You did not confirm the match in time.",
} as const satisfies Partial<Record<CloseCause, string>>;
const SEAT_LOST = refuse("seatLost", "Your seat was not kept: you left, or were away for too long.");
const PARTY_FULL = refuse("matchFull", `This party is full: it takes ${MAX_MEMBERS}. You can still watch it.`);

/** A fighter regains its place or reserves a new one. A spectator holds nothing until it connects. */
export function admit(lobby: Lobby, { application, tokenHash, newTokenHash }: Applied, nowMs: number): Admission {
  if (application.role === "spectator") return admitByToken(lobby, undefined);
  const known = lobby.members.find((member) => member.kind === "human" && member.tokenHash === tokenHash);
  if (known) return readmit(lobby, known, application, nowMs);

  const party = partyOf(lobby);
  const refusal = refuseNewcomer(lobby, application, nowMs);
  if (refusal) return tokenHash === undefined || party ? refusal : SEAT_LOST;
  if (application.returnOnly) return SEAT_LOST;
  const [seat] = party ? [] : freeSeats(lobby);
  reserve(enrol(lobby, application, { kind: "human", tokenHash: newTokenHash, seat }), nowMs);
  return admitByToken(lobby, newTokenHash);
}

export function addBot(lobby: Lobby, id: BotId, nowMs: number): void {
  const kind = `bot:${id}` as const;
  const bot = enrol(lobby, { name: botName([kind], 0)! }, { kind, tokenHash: "", seat: undefined });
  bot.status = "present";
  bot.admittedAtMs = nowMs;
}

/** In a party. One is kept for a host whose link has failed, from all but `asker`. */
export function placesLeft(lobby: Lobby, asker?: Member): number {
  const isKept = (member: Member): boolean => member.id === partyOf(lobby)?.host && Boolean(member.hasLapsed);
  const taken = lobby.members.filter((member) => member !== asker && (holdsPlace(member) || isKept(member)));
  return Math.max(0, MAX_MEMBERS - taken.length);
}

/** The place is checked again, since time has passed since `admit`. */
export function connect(lobby: Lobby, { connection, tokenHash }: Connected, nowMs: number): LobbyEffect[] {
  const admission = admitByToken(lobby, tokenHash);
  const effects: LobbyEffect[] = [{ kind: "answer", admission }];
  if ("refusal" in admission) return effects;

  const member = holderOf(lobby, tokenHash);
  if (member) effects.push(...takePlace(member, connection));
  else lobby.spectators.push(connection);
  const { id: matchId, settings, saveNotice } = lobby;
  const place = { seat: member?.seat ?? null, member: member?.id ?? null };
  const { exhibition: _, ...flags } = flagsOf(lobby);
  const { reconnectSeconds, build } = settings;
  const times = { reconnectSeconds, pairingSeconds: Math.min(reconnectSeconds, PAIRING_SECONDS) };
  const welcome: RoomNotice = { kind: "welcome", matchId, ...place, ...flags, ...times, build };
  for (const notice of [welcome, saveNotice, ...drainNotices(lobby, nowMs)]) {
    if (notice) effects.push({ kind: "notify", connection, notice });
  }
  return effects;
}

export function drop(lobby: Lobby, connection: ConnectionId, nowMs: number): LobbyEffect[] {
  const seconds = lobby.settings.reconnectSeconds;
  const allowReconnection: LobbyEffect = { kind: "allowReconnection", connection, seconds };
  const member = memberOn(lobby, connection);
  if (!member) return removeSpectator(lobby, connection) ? [allowReconnection] : [];
  beginAbsence(lobby, member, nowMs);
  member.status = "away";
  lobby.isInviting = Boolean(rulesOf(lobby).isPrivate);
  return [...setConnection(member, undefined), allowReconnection];
}

/** Sets the deadline, as a connection closes or falls silent. A silent one that then closes keeps its deadline. */
export function beginAbsence(lobby: Lobby, member: Member, nowMs: number): void {
  if (member.isSilent) return;
  member.deadlineMs = nowMs + lobby.settings.reconnectSeconds * 1000;
  if (!rulesOf(lobby).isPaired || lobby.bout > 0 || lobby.members.length < 2) return;
  if (member.ready) member.readyByMs = undefined;
  member.deadlineMs = Math.min(member.deadlineMs, nowMs + PAIRING_SECONDS * 1000, member.readyByMs ?? Infinity);
}

export function leave(lobby: Lobby, connection: ConnectionId): LobbyEffect[] {
  removeSpectator(lobby, connection);
  const member = memberOn(lobby, connection);
  return member ? release(lobby, member) : [];
}

/**
 * Whoever has left a match forfeits it as soon as anybody is there to fight. So one who leaves absent rivals wins if they
 * stay away, and loses if they come back in time. A rival whom the server's outage has cut off is not absent by choice.
 */
export function forfeitLeavers(lobby: Lobby): LobbyEffect[] {
  const isGone = (rival: Member | undefined): boolean =>
    rival !== undefined && (!isFighting(lobby, rival) || (isAbsent(rival) && !rival.participation!.isCutOff));
  return lobby.members
    .filter((member) => isFighting(lobby, member) && !holdsPlace(member))
    .filter((leaver) => lobby.lineUp.seats.some((_, seat) => seat !== leaver.seat && !isGone(memberIn(lobby, seat))))
    .flatMap((leaver) => forfeit(lobby, leaver, "left"));
}

/** Closes the member's connection, if it has one, and takes its place away. */
export function expel(lobby: Lobby, member: Member, cause: keyof typeof EXPULSIONS): LobbyEffect[] {
  const { connection } = member;
  const effects = [...release(lobby, member), ...forfeit(lobby, member, "left")];
  // Only its own leader shuts someone out of a party. The server's host has bans for that.
  if (cause === "removed" || !partyOf(lobby)) member.status = "removed";
  if (connection !== undefined) effects.push({ kind: "disconnect", connection, cause, reason: EXPULSIONS[cause] });
  return effects;
}

export function expelConnection(lobby: Lobby, connection: ConnectionId): LobbyEffect[] {
  const [cause, reason] = ["expelled", EXPULSIONS.expelled] as const;
  const member = memberOn(lobby, connection);
  if (member) {
    const effects = expel(lobby, member, cause);
    // Only a ban keeps them out of a party, and once that ends they have their score again.
    if (partyOf(lobby)) member.status = "left";
    return effects;
  }
  return removeSpectator(lobby, connection) ? [{ kind: "disconnect", connection, cause, reason }] : [];
}

export function releaseOverdue(lobby: Lobby, nowMs: number): LobbyEffect[] {
  return overdueIn(lobby, nowMs).flatMap((member) => [
    ...release(lobby, member, true),
    ...forfeit(lobby, member, "lapsed"),
  ]);
}

export function overdueIn(lobby: Lobby, nowMs: number): Member[] {
  return peopleIn(lobby).filter(({ status, deadlineMs }) => status !== "present" && nowMs >= deadlineMs);
}

/** The host is kept, and so is whoever still has a seat, so that the seat keeps its name. */
export function forgetFormerMembers(lobby: Lobby): void {
  const former = lobby.members.filter((member) => !holdsPlace(member) && member.seat === undefined);
  const people = former.filter(({ kind }) => kind === "human").sort((a, b) => b.admittedAtMs - a.admittedAtMs);
  const kept = people.filter(({ id }, index) => index < MAX_FORMER_MEMBERS || id === partyOf(lobby)?.host);
  lobby.members = lobby.members.filter((member) => !former.includes(member) || kept.includes(member));
}

function refuse(code: RefusalCode, error: string): Admission {
  return { refusal: { code, error } };
}

function refuseNewcomer(lobby: Lobby, { paired }: Application, nowMs: number): Admission | undefined {
  const party = partyOf(lobby);
  if (party?.rules.locked) return refuse("partyLocked", "This party is locked. You can still watch it.");
  if (party) return placesLeft(lobby) === 0 ? PARTY_FULL : undefined;
  if (rulesOf(lobby).isPaired && !paired)
    return refuse("matchFull", "Its seats are given out by Quick match. You can still watch it.");
  const isOpen = freeSeats(lobby).length > 0 && (!rulesOf(lobby).isPaired || takesPairedFighter(lobby, nowMs));
  return isOpen ? undefined : refuse("matchFull", "This match is full. You can still watch it.");
}

function readmit(lobby: Lobby, member: Member, { name, readyCheck = false }: Application, nowMs: number): Admission {
  if (!holdsPlace(member)) {
    if (!partyOf(lobby) || member.status === "removed") return refuse("seatLost", whySeatIsLost(lobby, member));
    if (placesLeft(lobby, member) === 0) return PARTY_FULL;
    reserve(member, nowMs);
    if (!isFighting(lobby, member)) sendToBack(lobby, [member]);
  }
  member.readyCheck ||= readyCheck;
  giveName(lobby, member, name || member.name);
  return admitByToken(lobby, member.tokenHash);
}

function whySeatIsLost(lobby: Lobby, { status, hasLapsed, participation }: Member): string {
  if (status === "removed") return partyOf(lobby) ? EXPULSIONS.removed : EXPULSIONS.expelled;
  if (!hasLapsed) return "You have left this match.";
  return participation?.quit ? "You were away for too long, so you forfeited." : "The match ended while you were away.";
}

function enrol(
  lobby: Lobby,
  asked: Omit<Application, "role">,
  place: Pick<Member, "kind" | "tokenHash" | "seat">,
): Member {
  const member: Member = {
    ...place,
    id: ++lobby.lastMemberId,
    name: "",
    guest: asked.guest,
    readyCheck: partyOf(lobby) !== undefined || (asked.readyCheck ?? false),
    admittedAtMs: 0,
    status: "reserved",
    isSilent: false,
    deadlineMs: 0,
    ready: false,
    sittingOut: false,
    wins: 0,
    played: 0,
    rivals: [],
    cheeredUntilMs: 0,
  };
  giveName(lobby, member, asked.name);
  lobby.members.push(member);
  return member;
}

function reserve(member: Member, nowMs: number): void {
  member.status = "reserved";
  member.admittedAtMs = nowMs;
  member.deadlineMs = nowMs + RESERVATION_SECONDS * 1000;
}

function holderOf(lobby: Lobby, tokenHash: string | undefined): Member | undefined {
  return peopleIn(lobby).find((member) => member.tokenHash === tokenHash);
}

/** The place that a token holds. With no token, it is a spectator's. */
function admitByToken(lobby: Lobby, tokenHash: string | undefined): Admission {
  const member = holderOf(lobby, tokenHash);
  if (tokenHash !== undefined) return member ? { seat: member.seat, member: member.id, tokenHash } : SEAT_LOST;
  const isCrowded = lobby.spectators.length >= lobby.settings.maxSpectators;
  return isCrowded ? refuse("matchFull", "This match takes no more spectators.") : {};
}

/** The newest connection wins a place: the older one may be dead without the server knowing yet. */
function takePlace(member: Member, connection: ConnectionId): LobbyEffect[] {
  const older = member.connection;
  const effects = setConnection(member, connection);
  member.status = "present";
  member.leadsUntilMs = undefined;
  if (member.participation) member.participation.isCutOff = false;
  const reason = "Your seat was taken over by a newer connection.";
  return older === undefined
    ? effects
    : [...effects, { kind: "disconnect", connection: older, cause: "replaced", reason }];
}

function setConnection(member: Member, connection: ConnectionId | undefined): LobbyEffect[] {
  member.connection = connection;
  member.isSilent = false;
  // The next connection may be a page that cannot draw yet.
  member.ready &&= !member.readyCheck;
  return member.seat === undefined ? [] : [{ kind: "resetFeed", seat: member.seat }];
}

/** Before the first match the seat is free for the next person. Afterwards it keeps the name of whoever left it. */
function release(lobby: Lobby, member: Member, hasLapsed = false): LobbyEffect[] {
  const guestId = dodgerAt(lobby, member)?.guest?.id;
  const effects = member.connection === undefined ? [] : setConnection(member, undefined);
  if (guestId) effects.push({ kind: "noteDodge", guestId });
  member.status = "left";
  member.hasLapsed = hasLapsed;
  member.ready = false;
  member.readyByMs = undefined;
  if (lobby.bout === 0 && !partyOf(lobby)) {
    lobby.members = lobby.members.filter(holdsPlace);
    lobby.moveStartMs = undefined;
  }
  return effects;
}

/** Whose doing it is that a pairing ends as this member goes. After an outage of the server it is nobody's. */
function dodgerAt(lobby: Lobby, leaver: Member): Member | undefined {
  if (!awaitsConfirmation(lobby) || lobby.resumes > 0) return undefined;
  const rival = lobby.members.find((member) => member !== leaver)!;
  if (isAbsent(leaver) || !isAbsent(rival)) return leaver;
  return rival.status === "away" ? rival : undefined;
}

function forfeit(lobby: Lobby, member: Member, quit: "left" | "lapsed"): LobbyEffect[] {
  if (!isFighting(lobby, member)) return [];
  member.participation!.quit = quit;
  // The forfeit takes a few ticks, in which the round may begin.
  if (lobby.firstRound === "countdown") lobby.firstRound = "dodged";
  return [{ kind: "forfeit", seat: member.seat! }];
}

/** Returns whether the connection was a spectator's. */
function removeSpectator({ spectators }: Lobby, connection: ConnectionId): boolean {
  const index = spectators.indexOf(connection);
  return index >= 0 && spectators.splice(index, 1).length > 0;
}
