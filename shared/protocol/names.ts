import { botLevelOf, type SeatKind } from "./setup.ts";

/** Each seat's colour, as people call it. */
export const SEAT_COLOUR_NAMES = ["Amber", "Sky", "Berry", "Mint"] as const;

/** A bot is named after its level, or its colour if another bot has that level. Undefined for a person's seat. */
export function botName(seats: readonly SeatKind[], seat: number): string | undefined {
  const kind = seats[seat]!;
  const level = botLevelOf(kind);
  if (!level) return undefined;
  const isAlone = seats.indexOf(kind) === seats.lastIndexOf(kind);
  return `${isAlone ? level[0]!.toUpperCase() + level.slice(1) : SEAT_COLOUR_NAMES[seat]} bot`;
}
