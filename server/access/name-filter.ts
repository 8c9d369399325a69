import { LRUCache } from "lru-cache";
import {
  englishDataset,
  englishRecommendedTransformers,
  RegExpMatcher,
  resolveConfusablesTransformer,
  resolveLeetSpeakTransformer,
} from "obscenity";
import type { WordList } from "../config/word-list.ts";

/** The library's list is of obscenities and slurs. These are neither, and belong on no leaderboard. */
const ALSO_BLOCKED = ["hitler", "siegheil", "nazi", "nazis"];
/** Real names and words that the library would take for something else. */
const INNOCENT = `
  analects analges analia analisa analise annals anusha anushka anuska assisi assonance assort assyria cockatiel
  cockatoo cockburn cockpit cockroach cockscomb cocksure cocktail coriolanus cumberbatch cumbria cumin cummerbund
  cumquat dickens dickerson dickinson dickson eridanus fagin feckless fukuda fukuoka fukushima fukuyama gondwana
  oceanus penistone pissaro pussycat pussyfoot pussywillow rapeseed rapped sexton shiitake shitake shittu titmouse
  vandyke wankel whittier whittler`
  .trim()
  .split(/\s+/);
/** A host's shorter words count only as whole words, or they would be found in every other name. */
const SHORTEST_PART = 5;
const REMEMBERED_NAMES = 5000;

/** 455 spells something only to a filter. */
const LONE_NUMBER = /(?<!\S)\d+(?!\S)/g;
const LOOK_ALIKES = [resolveConfusablesTransformer(), resolveLeetSpeakTransformer()];

/** Tells whether a name is fit for strangers to see. */
export class NameFilter {
  readonly #matcher = new RegExpMatcher({ ...englishDataset.build(), ...englishRecommendedTransformers });
  readonly #blocked: ReadonlySet<string>;
  readonly #blockedParts: readonly string[];
  readonly #allowed: readonly string[];
  /** A page of the leaderboard asks about the same hundred names each time. */
  readonly #verdicts = new LRUCache<string, boolean>({
    max: REMEMBERED_NAMES,
    memoMethod: (name) => !this.#isOffensive(name),
  });

  constructor({ blocked, allowed }: WordList = { blocked: [], allowed: [] }) {
    const words = [...ALSO_BLOCKED, ...blocked];
    this.#blocked = new Set(words.map(skeletonOf).filter(Boolean));
    this.#blockedParts = words
      .filter((word) => word.length >= SHORTEST_PART)
      .map(skeletonOf)
      .filter((part) => part.length > 3);
    this.#allowed = [...INNOCENT, ...allowed].map((word) => plain(word).toLowerCase()).filter(Boolean);
  }

  passes(name: string): boolean {
    return this.#verdicts.memo(name);
  }

  #isOffensive(name: string): boolean {
    const spaced = plain(name).replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ");
    return [plain(name), spaced, joinSpelledOut(plain(name))].some((form) => {
      // Upper case has look-alikes of its own, as the Cyrillic Н is an H.
      const lower = this.#allowed.reduce((rest, word) => rest.replaceAll(word, " "), form.toLowerCase());
      const texts = lower === form.toLowerCase() ? [lower, form] : [lower];
      return texts.some(
        (text) => this.#matcher.hasMatch(text.replace(LONE_NUMBER, "")) || this.#holdsBlockedWord(text),
      );
    });
  }

  #holdsBlockedWord(text: string): boolean {
    const whole = skeletonOf(text);
    const words = [text, ...text.split(/[\s_.-]+/), ...text.split(/\P{L}+/u)].map(skeletonOf);
    return words.some((word) => this.#blocked.has(word)) || this.#blockedParts.some((part) => whole.includes(part));
  }
}

/** What is left of a name without case, accents, look-alikes, separators and doubled letters. */
export function skeletonOf(text: string): string {
  const letters = Array.from(plain(text), (character) => {
    const latin = resolved(resolved(character).toLowerCase());
    return /[\p{L}\p{So}]/u.test(latin) ? latin.toLowerCase() : "";
  });
  return letters
    .join("")
    .replaceAll("l", "i")
    .replace(/(.)\1+/gu, "$1");
}

function resolved(character: string): string {
  const first = character.codePointAt(0)!;
  return String.fromCodePoint(LOOK_ALIKES.reduce((point, { transform }) => transform(point) ?? point, first));
}

function plain(text: string): string {
  return text.normalize("NFKD").replace(/[\p{M}\p{Default_Ignorable_Code_Point}]/gu, "");
}

/** "b a d" and "ba.d" become "bad". Words with a space between them stay apart. */
function joinSpelledOut(text: string): string {
  return text.replace(/[._*+~'-]+/g, "").replace(/(?<=(?:^| )\S) (?=\S(?: |$))/gu, "");
}
