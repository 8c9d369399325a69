/** Each seat's colour, as people call it. */
export const SEAT_COLOUR_NAMES = ["Amber", "Sky", "Berry", "Mint"] as const;
