import { asLatin, foldCase, foldTwins, plain, visible } from "./spelling.ts";

/** Shorter words count only as whole words, or they would be found in every other name. */
const SHORTEST_PART = 5;
/** These scripts put no spaces around a word, or join its endings to it, and an emoji needs none. */
const UNSPACED =
  /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}\p{sc=Tibt}\p{So}]/u;
/** Where a word ends with no space: beside an emoji or a word of those scripts, and after the Arabic or Hebrew article. */
const JOINED = new RegExp(`${UNSPACED.source}|(?<!\\p{L})(?:ال|ה)`, "gu");
const NOT_LETTERS = /[^\p{L}\p{M}\p{So}]+/gu;
const OTHER_SCRIPT = /(?![\p{sc=Latn}\p{sc=Zyyy}])\p{L}/u;

/** A word is looked for in the one reading of a name that suits it. */
const READINGS = {
  number: (text: string) => text.replace(/\D/g, ""),
  latin: (text: string) => asLatin(plain(text).replace(/ß/gi, "ss")).replace(NOT_LETTERS, ""),
  /** Ann88 is not a disguise of Ann. */
  numbered: (text: string) => foldCase(plain(text)).replace(/[^\p{L}\p{M}\d]/gu, ""),
  /** Among short words an accent makes another word, as in coño and cono. */
  accented: (text: string) => foldCase(text).replace(NOT_LETTERS, ""),
  other: (text: string) => foldTwins(foldCase(plain(text))).replace(NOT_LETTERS, ""),
};
type Reading = keyof typeof READINGS;

interface Entry {
  readonly letters: string;
  readonly isPart: boolean;
}

/** Finds any of a list of words in a name. The work depends on the name, and not on how long the list is. */
export class WordIndex {
  /** By each word's skeleton. */
  readonly #entries = new Map<Reading, Map<string, Entry[]>>();
  /** The length of the longest skeleton that begins with these two letters. */
  readonly #longest = new Map<string, number>();

  constructor(words: readonly string[]) {
    for (const word of words.map(visible)) {
      const { length } = word.match(/[\p{L}\p{M}\d$@]/gu) ?? [];
      const isPart = /^[*]|[*]$/.test(word) || UNSPACED.test(word) || length >= SHORTEST_PART;
      const reading = readingOf(word, isPart);
      const letters = READINGS[reading](word);
      const skeleton = skeletonOf(letters);
      const entries = this.#entries.get(reading) ?? new Map<string, Entry[]>();
      if (skeleton) entries.set(skeleton, [...(entries.get(skeleton) ?? []), { letters, isPart }]);
      this.#entries.set(reading, entries);
      const start = skeleton.slice(0, 2);
      this.#longest.set(start, Math.max(this.#longest.get(start) ?? 0, skeleton.length));
    }
  }

  findsIn(name: string): boolean {
    const spaced = name.replace(JOINED, " ");
    const words = new Set([
      name,
      ...name.split(NOT_LETTERS),
      ...spaced.split(/[\s_.-]+/),
      ...spaced.split(NOT_LETTERS),
    ]);
    return [...this.#entries].some(([reading, entries]) => {
      const read = READINGS[reading];
      const wholes = reading === "number" ? name.split(/\D+/) : [...words].map(read);
      const isWhole = (word: string): boolean =>
        entries.get(skeletonOf(word))?.some(({ letters }) => isStretched(word, letters)) ?? false;
      return wholes.some(isWhole) || this.#holdsPart(read(name), entries);
    });
  }

  #holdsPart(text: string, entries: ReadonlyMap<string, Entry[]>): boolean {
    const skeleton = skeletonOf(text);
    for (let start = 0; start < skeleton.length; start++) {
      const longest = this.#longest.get(skeleton.slice(start, start + 2)) ?? 1;
      for (let end = Math.min(skeleton.length, start + longest); end > start; end--) {
        const found = entries.get(skeleton.slice(start, end));
        if (found?.some(({ letters, isPart }) => isPart && holdsStretched(text, letters))) return true;
      }
    }
    return false;
  }
}

function readingOf(word: string, isPart: boolean): Reading {
  if (/^[\d\s/-]+$/.test(word)) return "number";
  if (/[89]|\d\d$/.test(word)) return "numbered";
  if (OTHER_SCRIPT.test(word) || UNSPACED.test(word)) return "other";
  return !isPart && /\P{ASCII}/u.test(word) ? "accented" : "latin";
}

/** Without doubled letters, and with l as i, since 1 stands for both. */
function skeletonOf(letters: string): string {
  return letters.replaceAll("l", "i").replace(/(\D)\1+/gu, "$1");
}

/** "boooob" stretches "boob", and "Bob" does not. Nor does "Nazli" stretch "nazi". */
function isStretched(word: string, letters: string): boolean {
  const [runs, wanted] = [runsOf(word), runsOf(letters)];
  return runs.length === wanted.length && runs.every((run, index) => run.length >= wanted[index]!.length);
}

function holdsStretched(text: string, letters: string): boolean {
  const [runs, wanted] = [runsOf(text.replaceAll("l", "i")), runsOf(letters.replaceAll("l", "i"))];
  // A long word that has lost one of a double letter is still that word.
  const fits = (run: string, own = ""): boolean =>
    own.startsWith(wanted.length < SHORTEST_PART ? run : run.slice(0, 1));
  return runs.some((_, start) => wanted.every((run, index) => fits(run, runs[start + index])));
}

function runsOf(letters: string): string[] {
  return letters.match(/(.)\1*/gu) ?? [];
}
