/** A party is a private room that lasts: its members take turns to fight, and it keeps their score. */
import type { BotId, Mode } from "./setup.ts";

/** Bots count too. Spectators do not. */
export const MAX_MEMBERS = 16;
export const MAX_ROUNDS_TO_WIN = 5;

/** `winnerStays` sends only the losers to the back of the line; `turns` sends everyone who fought. */
export const ROTATIONS = ["winnerStays", "turns"] as const;
export type Rotation = (typeof ROTATIONS)[number];

export const CHEERS = ["bravo", "wow", "laugh", "love", "comeOn", "yawn"] as const;
export type Cheer = (typeof CHEERS)[number];
/** Each member may send this many cheers at once, and then one every CHEER_SECONDS. */
export const CHEERS_AT_ONCE = 3;
export const CHEER_SECONDS = 2;

/** What the leader chooses. A change applies from the next match. */
export interface PartyRules {
  readonly mode: Mode;
  /** How many rounds take a match. */
  readonly rounds: number;
  readonly rotation: Rotation;
  /** Keeps newcomers out. Members can return, and spectators can watch. */
  readonly locked: boolean;
}

/** The body of a `lead` message. `member` is an id from `state.members`. */
export type LeaderCommand =
  | ({ readonly kind: "set" } & Partial<PartyRules>)
  | { readonly kind: "addBot"; readonly level: BotId }
  | { readonly kind: "remove"; readonly member: number }
  /** `place` is an index in `state.members`. */
  | { readonly kind: "move"; readonly member: number; readonly place: number }
  | { readonly kind: "passLead"; readonly member: number };
