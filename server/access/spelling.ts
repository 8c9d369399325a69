/** The ways in which one word can be written. */
import { resolveConfusablesTransformer, resolveLeetSpeakTransformer } from "obscenity";

const [CONFUSABLES, LEET] = [resolveConfusablesTransformer(), resolveLeetSpeakTransformer()];

/** Marks that these scripts' readers do without. Elsewhere a mark makes another letter, as it does in й. */
const OPTIONAL_MARKS =
  /(?<=^|[^\p{L}\p{M}]|[\p{sc=Latn}\p{sc=Grek}\p{sc=Cyrl}\p{sc=Arab}\p{sc=Hebr}])(?!(?<=[иИ])\u0306)\p{M}+|(?<=\u0306)\p{M}+/gu;
const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\u0640]/gu;

/** Pairs: a form of a letter that depends on its place in a word, or on the keyboard, and its usual form. */
const FORMS = pairsIn("ςσ ךכ םמ ןנ ףפ ץצ ىي یي کك ةه");
/** Pairs: a Cyrillic or Greek letter, and the Latin one that it looks like in either case. */
const TWINS = pairsIn(
  "аa вb еe кk мm нh оo рp сc тt уy хx іi јj ѕs αa βb εe ζz ηh ιi κk μm νn οo ρp τt υy χx 3з 6б 0o",
);

function pairsIn(text: string): ReadonlyMap<string, string> {
  return new Map(text.split(" ").map((pair) => [pair[0]!, pair[1]!]));
}

/** Without styled and invisible characters. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, "").normalize("NFKC");
}

/** Without accents too. */
export function plain(text: string): string {
  return visible(text).normalize("NFD").replace(OPTIONAL_MARKS, "").replaceAll("ı", "i").normalize();
}

/** One case in every script. By way of upper case, so that ß meets SS; katakana become hiragana. */
export function foldCase(text: string): string {
  return text
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .replaceAll("i\u0307", "i")
    .replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60))
    .replace(/\P{ASCII}/gu, (letter) => FORMS.get(letter) ?? letter);
}

/** For text in one case. A word in Cyrillic or Greek comes out the same if Latin letters or digits stand in for some of its own. */
export function foldTwins(text: string): string {
  return text.replace(/[036\p{sc=Cyrl}\p{sc=Grek}]/gu, (letter) => TWINS.get(letter) ?? letter);
}

/** In lower case, with each digit, sign and foreign letter as the Latin letter that it can pass for. */
export function asLatin(text: string): string {
  return text.replace(/[^a-z ]/gu, (character) => resolved(resolved(character).toLowerCase()).toLowerCase());
}

function resolved(character: string): string {
  const point = character.codePointAt(0)!;
  return String.fromCodePoint(LEET.transform(CONFUSABLES.transform(point) ?? point) ?? point);
}

/**
 * Equal for names that a reader takes for one: "Rude Okapi", "rude_0kapi", and "Rude Okapi (2)" as a party numbers it. Ann88,
 * Anna and Ánn are not Ann.
 */
export function nameKeyOf(name: string): string {
  return foldCase(visible(name))
    .replace(/ \(\d+\)$/, "")
    .replace(/(?<=[^\s_.-])[\s_.-]+(?=[^\s_.-])/g, " ")
    .replace(/(?<!\d)[013457$@](?=[a-z])/g, asLatin)
    .replace(/[\p{L}\p{M}]+/gu, (word) => (/[a-z]/.test(word) ? foldTwins(word) : word));
}
