import { decodeTextFile } from "../../shared/protocol/text-file.ts";
import { nonEmpty, optional, readSettingsFile, type Option } from "./option.ts";

export const MAX_MESSAGE_LENGTH = 300;
const MAX_SERVER_NAME_LENGTH = 60;
const MAX_WORDS = 20_000;

/** A host's own additions to the name filter. */
export interface WordList {
  readonly blocked: readonly string[];
  readonly allowed: readonly string[];
}

export const MODERATION_OPTIONS: {
  adminToken: Option<string | undefined>;
  wordList: Option<WordList | undefined>;
  serverName: Option<string | undefined>;
  serverMessage: Option<string | undefined>;
} = {
  adminToken: optional("TEXT", "Turns the admin API on, for whoever has this secret", nonEmpty),
  wordList: optional("FILE", "More words that public names may not hold, one a line", readWordList),
  serverName: optional("TEXT", "Shown on the title page", textOfAtMost(MAX_SERVER_NAME_LENGTH)),
  serverMessage: optional("TEXT", "Shown under that name", textOfAtMost(MAX_MESSAGE_LENGTH)),
};

function textOfAtMost(length: number): (text: string) => string {
  return (text) => {
    if (text.length > length) throw new Error(`must have at most ${length} characters, not ${text.length}`);
    return nonEmpty(text);
  };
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

function readWordList(path: string): WordList {
  return readSettingsFile(path, parseWordList);
}
