import { SEAT_COLOUR_NAMES } from "../protocol/names.ts";
import { botIdOf, type BotId, type SeatKind } from "../protocol/setup.ts";
import { easy, hard, normal } from "./levels.ts";
import type { BotProfile } from "./profile.ts";

/** Every bot, weakest first. */
const BOTS: Readonly<Record<BotId, BotProfile>> = { easy, normal, hard };

export const BOT_IDS: readonly BotId[] = Object.keys(BOTS);
export const SEAT_KINDS: readonly SeatKind[] = ["human", ...BOT_IDS.map((id) => `bot:${id}` as const)];

/** Teaches, partners and meets a newcomer first. */
export const EASIEST_BOT: BotId = BOT_IDS[0]!;

/** A replay or a stored room may name a bot that this build lacks. It goes by its id, and plays as `normal` does. */
export function botOf(id: BotId): BotProfile {
  return Object.hasOwn(BOTS, id) ? BOTS[id]! : { ...normal, name: id };
}

/** A bot goes by its own name, or by its colour if the match has two of it. Undefined for a person's seat. */
export function botName(seats: readonly SeatKind[], seat: number): string | undefined {
  const kind = seats[seat]!;
  const id = botIdOf(kind);
  if (id === undefined) return undefined;
  const isAlone = seats.indexOf(kind) === seats.lastIndexOf(kind);
  return `${isAlone ? botOf(id).name : SEAT_COLOUR_NAMES[seat]} bot`;
}
