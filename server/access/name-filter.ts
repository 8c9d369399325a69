import { LRUCache } from "lru-cache";
import { englishDataset, englishRecommendedTransformers, RegExpMatcher } from "obscenity";
import type { WordList } from "../config/word-list.ts";
import { isBuried } from "./buried-hit.ts";
import { foldCase, plain, visible } from "./spelling.ts";
import { WordIndex } from "./word-index.ts";

/** The library's list is of obscenities and slurs. These are neither, and belong on no leaderboard. */
const ALSO_BLOCKED = ["hitler", "siegheil", "nazi", "nazis"];
/** Real names and words that no rule tells from an insult. */
const INNOCENT = `
  analects analges analia analisa analise annals anusha anushka anuska assisi assonance assort assyria cockatiel
  cockatoo cockburn cockpit cockroach cockscomb cocksure cocktail coriolanus cumberbatch cumbria cumin cummerbund
  cumquat dickens dickerson dickinson dickson eridanus fagin feckless fukuda fukuoka fukushima fukuyama gondwana
  oceanus penistone pissaro pussycat pussyfoot pussywillow rapeseed rapped sexton shiitake shitake shittu titmouse
  vandyke wankel whittier whittler`
  .trim()
  .split(/\s+/);
/** Common names that differ from an obscenity only by their accent or their case. */
const INNOCENT_AS_WRITTEN = /(?<!\S)(?:[Bb]ích|BÍCH|Fu)(?!\S)/g;
/** Each of these blessings would unfold into a whole phrase, and multiply the work. */
const PHRASE_LIGATURES = /[\ufdfa\ufdfb]/g;
const REMEMBERED_NAMES = 5000;

/** 455 spells something only to a filter. */
const LONE_NUMBER = /(?<!\S)\d+(?!\S)/g;

/** Tells whether a name is fit for strangers to see. */
export class NameFilter {
  readonly #matcher = new RegExpMatcher({ ...englishDataset.build(), ...englishRecommendedTransformers });
  readonly #blocked: WordIndex;
  readonly #allowed: ReadonlySet<string>;
  readonly #longestAllowed: number;
  /** A page of the leaderboard asks about the same hundred names each time. */
  readonly #verdicts = new LRUCache<string, boolean>({
    max: REMEMBERED_NAMES,
    memoMethod: (name) => !this.#isOffensive(name),
  });

  constructor({ blocked, allowed }: WordList = { blocked: [], allowed: [] }) {
    this.#blocked = new WordIndex([...ALSO_BLOCKED, ...blocked]);
    // A word that the host blocks is not innocent here.
    const listed = new Set(blocked.map(foldCase));
    const innocent = INNOCENT.filter((word) => !listed.has(word));
    this.#allowed = new Set([...innocent, ...allowed].map((word) => foldCase(plain(word))));
    this.#longestAllowed = Math.max(...new Set([...this.#allowed].map(({ length }) => length)));
  }

  passes(name: string): boolean {
    return this.#verdicts.memo(name);
  }

  #isOffensive(name: string): boolean {
    const written = visible(name.replace(PHRASE_LIGATURES, " "));
    const forms = new Set([written, written.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " "), joinSpelledOut(written)]);
    return [...forms].some((form) => {
      const text = this.#withoutAllowed(form);
      const bare = plain(text.replace(INNOCENT_AS_WRITTEN, " ")).replace(/\p{M}/gu, "").replace(LONE_NUMBER, "");
      // Each case has look-alikes of its own, as the Cyrillic Н is an H.
      const inBothCases = (each: string): string[] => (/\P{ASCII}/u.test(each) ? [each, each.toLowerCase()] : [each]);
      return (
        inBothCases(bare).some((each) => this.#holdsObscenity(each)) ||
        inBothCases(text).some((each) => this.#blocked.findsIn(each))
      );
    });
  }

  #holdsObscenity(text: string): boolean {
    const isObscene = (part: string): boolean => this.#matcher.hasMatch(part);
    const hits = this.#matcher.getAllMatches(text);
    return hits.some(({ startIndex, endIndex }) => {
      // The library's patterns for this one word include the letter before it.
      const start = startIndex + text.slice(startIndex, endIndex + 1).search(/(?<=^[a-z]+)an+al$|$/i);
      return !isBuried(text, start > endIndex ? startIndex : start, endIndex + 1, isObscene);
    });
  }

  #withoutAllowed(text: string): string {
    const characters = Array.from(text);
    const folded = characters.map((character) =>
      character < "\x80" ? character.toLowerCase() : foldCase(plain(character)),
    );
    for (let start = 0; start < folded.length; start++) {
      for (let end = start, part = ""; end < folded.length && part.length < this.#longestAllowed; end++) {
        part += folded[end];
        if (this.#allowed.has(part)) characters.fill(" ", start, end + 1);
      }
    }
    return characters.join("");
  }
}

/** "b a d" and "ba.d" become "bad". Words with a space between them stay apart. */
function joinSpelledOut(text: string): string {
  return text.replace(/[._*+~'-]+/g, "").replace(/(?<=(?:^| )\S\p{M}*) (?=\S\p{M}*(?: |$))/gu, "");
}
