import { countGraphemes, splitGraphemes } from "unicode-segmenter/grapheme";
import { MAX_NAME_LENGTH } from "./api.ts";

/** Each seat's colour, as people call it. */
export const SEAT_COLOUR_NAMES = ["Amber", "Sky", "Berry", "Mint"] as const;

/** Room for a name wholly of joined emoji, but not for a tower of combining marks. */
const MAX_NAME_CODE_POINTS = MAX_NAME_LENGTH * 8;

/** Controls, broken surrogates, and the marks that would reorder the text around a name. Joiners are needed and stay. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;
const INVISIBLE = /^[\p{Default_Ignorable_Code_Point}\s\u2800]*$/u;

export function tidyName(text: string): string {
  const name = text.replace(/\s/g, " ").replace(UNPRINTABLE, "").replace(/ +/g, " ").trim().normalize();
  return INVISIBLE.test(name) ? "" : name;
}

/** Not by `Intl.Segmenter`, which Firefox 115 lacks, and whose rules differ between the server's engine and the page's. */
export function isShortEnough(text: string): boolean {
  const name = tidyName(text);
  return Array.from(name).length <= MAX_NAME_CODE_POINTS && countGraphemes(name) <= MAX_NAME_LENGTH;
}

/** As much of the text as a name can hold, cut between two characters. */
export function longestNameIn(text: string): string {
  let name = "";
  for (const character of splitGraphemes(text.slice(0, MAX_NAME_CODE_POINTS * 4))) {
    if (!isShortEnough(name + character)) break;
    name += character;
  }
  return name;
}
