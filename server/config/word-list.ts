import { decodeTextFile } from "../../shared/protocol/text-file.ts";

const MAX_WORDS = 20_000;

/** A host's own additions to the name filter. */
export interface WordList {
  readonly blocked: readonly string[];
  readonly allowed: readonly string[];
}

/** `#` begins a comment, and `!` a word that is allowed. Commas separate words too. */
export function parseWordList(bytes: Uint8Array): WordList {
  const words = decodeTextFile(bytes)
    .replace(/#.*/g, "")
    .split(/[\r\n,;]/)
    .map((word) => word.trim())
    .filter(Boolean);
  if (words.length > MAX_WORDS) throw new Error(`it has more than ${MAX_WORDS} words`);
  const allowed = words.filter((word) => word.startsWith("!")).map((word) => word.slice(1));
  return { blocked: words.filter((word) => !word.startsWith("!")), allowed };
}
