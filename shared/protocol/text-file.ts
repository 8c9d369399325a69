import { legacyHookDecode } from "@exodus/bytes/encoding-browser.js";

/** What other encodings turn into: the replacement character, or control codes. */
const GARBAGE = /\ufffd|(?![\t\n\r\f])\p{Cc}/u;

/** UTF-8, or UTF-16 with a byte-order mark. Throws a clause about "it". */
export function decodeTextFile(bytes: Uint8Array): string {
  const text = legacyHookDecode(bytes);
  if (GARBAGE.test(text))
    throw new Error("it is not text in UTF-8, or in UTF-16 with a byte-order mark; save it as UTF-8");
  return text;
}
