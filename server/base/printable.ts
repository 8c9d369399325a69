/** Control codes, and the marks that would reorder or hide the text around them. Joiners are needed, and stay. */
const UNPRINTABLE = /(?![\n\p{Join_Control}\u{e0020}-\u{e007f}])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

/** For a terminal, which would obey what a file or a server has put in the text. JSON stays JSON. */
export function printable(text: string): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(UNPRINTABLE, (mark) => mark.split("").map(escaped).join(""));
}
