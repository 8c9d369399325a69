/** The kinds of room. The lobby's rules ask for these traits, so a new kind is one row. */
import type { ListedRoom } from "../../shared/protocol/api.ts";
import type { PartyRules } from "../../shared/protocol/party.ts";

export interface RoomRules {
  /** Only its link finds it, and the friends in it may take any name. */
  readonly isPrivate?: true;
  /** Only quick match seats people in it. They are strangers, who confirm a pairing and must not dodge it. */
  readonly isPaired?: true;
  /** Its results may move ratings. */
  readonly isRated?: true;
  /** It outlasts its matches, their faults and its people, and waits for them in the store. It has no rematch. */
  readonly isLasting?: true;
  /** It runs only while somebody watches, gives way to people, and stores no result. */
  readonly isExpendable?: true;
}

const ROOM_RULES = {
  public: {},
  private: { isPrivate: true },
  quick: { isPaired: true, isRated: true },
  party: { isPrivate: true, isLasting: true },
  exhibition: { isExpendable: true },
} as const satisfies Record<string, RoomRules>;

export type RoomKindName = keyof typeof ROOM_RULES;
export const ROOM_KIND_NAMES = Object.keys(ROOM_RULES) as readonly RoomKindName[];

/** Its members stand in a line, and take turns in the seats. */
export interface Party {
  readonly name: "party";
  rules: PartyRules;
  /** The member who leads whenever they are there: the first to join, or whoever the host has passed the lead to. */
  host?: number | undefined;
  /** The host, or whoever acts for them. A member's id, or 0. */
  leader: number;
}

export type RoomKind = Party | { readonly name: Exclude<RoomKindName, "party"> };

interface OfKind {
  readonly kind: RoomKind;
}

export function rulesOf(kind: RoomKindName | OfKind): RoomRules {
  return ROOM_RULES[typeof kind === "string" ? kind : kind.kind.name];
}

export function partyOf({ kind }: OfKind): Party | undefined {
  return kind.name === "party" ? kind : undefined;
}

/** How the API tells the kinds apart. */
export function flagsOf(room: OfKind): Pick<ListedRoom, "quick" | "private" | "party" | "exhibition"> {
  const { isPaired = false, isPrivate = false, isExpendable } = rulesOf(room);
  const flags = { quick: isPaired, private: isPrivate, party: partyOf(room) !== undefined };
  return isExpendable ? { ...flags, exhibition: true } : flags;
}
