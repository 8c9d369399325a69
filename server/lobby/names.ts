import { botName } from "../../shared/bots/registry.ts";
import { partyOf } from "./kinds.ts";
import { holdsPlace, memberIn, type Lobby, type Member } from "./lobby.ts";

/** In a party, a name that another member has gets a number. */
export function giveName(lobby: Lobby, member: Member, wanted: string): void {
  if (!partyOf(lobby)) return void (member.name = wanted);
  const others = lobby.members.filter((other) => other !== member && (holdsPlace(other) || other.seat !== undefined));
  const taken = new Set(others.map(({ name }) => likenessOf(name)));
  const plain = wanted || `Giraffe ${member.id}`;
  member.name = plain;
  for (let count = 2; taken.has(likenessOf(member.name)); count++) member.name = `${plain} (${count})`;
}

export function nameIn(lobby: Lobby, seat: number): string {
  return memberIn(lobby, seat)?.name || (botName(lobby.lineUp.seats, seat) ?? `Giraffe ${seat + 1}`);
}

/** Names that differ only in case, width or invisible characters are one name. */
function likenessOf(name: string): string {
  return name
    .normalize("NFKC")
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .toLowerCase();
}
