import { decodeTextFile } from "../../shared/protocol/text-file.ts";

const MAX_WORDS = 20_000;
const MAX_WORD_LENGTH = 100;
/** More is a list with spaces between its words, which would block nothing. */
const MOST_WORDS_IN_A_PHRASE = 8;

const SEPARATORS = /[\t,;|，、；،]/;
/** A bullet, or a line's number with its punctuation. */
const NUMBERING = /^\s*(?:[-–•*]\s+|\(?\d+(?:[.):]|\s+-)\s*(?=\D))/;
/** What a spreadsheet or a program puts around a word. */
const QUOTES = /^[\s"'“”‘’«»[]+|[\s"'“”‘’«»\]]+$/g;
const NUMBER = /^[\d.\s%]+$/;

/** A host's own additions to the name filter. */
export interface WordList {
  readonly blocked: readonly string[];
  readonly allowed: readonly string[];
}

/** `#` begins a comment, and `!` a word that is allowed. Throws a clause about "it". */
export function parseWordList(bytes: Uint8Array): WordList {
  const text = decodeTextFile(bytes);
  if (/^\s*(?:\{|<[!?a-z])/i.test(text)) throw new Error("it is a document with markup; save it as plain text or CSV");
  const lines = text
    .split(/\r\n|[\r\n\f\u2028]/)
    .map((line) => line.replace(/#.*|^sep=.$/, "").replace(/^ +| +$/g, ""));
  // Otherwise a number with only a space after it is a part of its phrase.
  const isNumbered = lines.every((line) => /^$|^\d+ +\S/.test(line));
  const words = lines.flatMap((line, index) => wordsOn(line.replace(isNumbered ? /^\d+/ : NUMBERING, ""), index + 1));
  if (words.length === 0) throw new Error("it has no words; write one a line");
  if (words.length > MAX_WORDS) throw new Error(`it has more than ${MAX_WORDS} words`);
  const allowed = words.filter((word) => word.startsWith("!")).map((word) => word.slice(1).trim());
  return { blocked: words.filter((word) => !word.startsWith("!")), allowed };
}

function wordsOn(line: string, number: number): string[] {
  const cells = line
    .split(SEPARATORS)
    .map((cell) => cell.replace(QUOTES, ""))
    .filter((cell) => /[\p{L}\p{N}\p{So}$@]/u.test(cell));
  if (cells.some((cell) => cell.length > MAX_WORD_LENGTH || cell.split(/\s+/).length > MOST_WORDS_IN_A_PHRASE)) {
    throw new Error(`its line ${number} is longer than any name; put commas or new lines between the words`);
  }
  // Beside a word, or before an empty cell, a number is a row's number or a count.
  return SEPARATORS.test(line) || /^\d+\.$/.test(line) ? cells.filter((cell) => !NUMBER.test(cell)) : cells;
}
