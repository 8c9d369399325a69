import { SEAT_COLOUR_NAMES } from "../shared/protocol/names.ts";

/** Colours are `#rrggbb` in sRGB. */
interface PlayerColour {
  readonly name: string;
  /** Meters, labels and arrows; on the giraffe, its mane and tufts. */
  readonly hex: string;
  /** A text colour that is legible on `hex`. */
  readonly ink: string;
  /** The coat's patches, and the lines between them. */
  readonly patch: string;
  readonly coat: string;
}

/** By seat. They differ in lightness and along blue–yellow, so nobody has to tell red from green. */
export const PLAYER_COLOURS: readonly PlayerColour[] = [
  { name: SEAT_COLOUR_NAMES[0], hex: "#ff9f1c", ink: "#2b1608", patch: "#c45f16", coat: "#ffedbd" },
  { name: SEAT_COLOUR_NAMES[1], hex: "#4aa3ff", ink: "#081a30", patch: "#3f5f9c", coat: "#f3ead8" },
  { name: SEAT_COLOUR_NAMES[2], hex: "#c22a62", ink: "#ffffff", patch: "#74203c", coat: "#f5c3a4" },
  { name: SEAT_COLOUR_NAMES[3], hex: "#c4f7e2", ink: "#0c2a20", patch: "#93c4ad", coat: "#fffaf0" },
];

export function playerColour(seat: number): PlayerColour {
  const colour = PLAYER_COLOURS[seat];
  if (!colour) throw new RangeError(`Seat ${seat} has no colour: seats are 0 to ${PLAYER_COLOURS.length - 1}`);
  return colour;
}
