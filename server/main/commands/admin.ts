import { post } from "../../base/post.ts";
import { UsageError } from "../../config/option.ts";
import { operandsOf, usageOf, VERBS, type AdminAnswer } from "../../../shared/protocol/admin.ts";
import { textTable } from "./text-table.ts";

/** Computing all ratings again takes the longest. */
const ANSWER_MS = 300_000;

/** Sends one verb to a server's admin API, and gives what to print. */
export async function runAdmin(
  url: string,
  token: string,
  [word, ...words]: readonly string[],
  asJson: boolean,
): Promise<string> {
  const verb = VERBS.find((each) => each === word);
  if (!verb) throw new UsageError(`admin takes one of: ${VERBS.join(", ")}`);
  const operands = operandsOf(verb);
  if (words.length > operands.length || operands[words.length]?.isOptional === false) {
    throw new UsageError(`admin takes: ${usageOf(verb)}, with quotes around a text that has spaces`);
  }
  const body = Object.fromEntries(operands.map(({ name }, index) => [name, words[index]]));
  const { rows, done } = await post<AdminAnswer>(
    { url, secret: token, timeoutMs: ANSWER_MS },
    `api/admin/${verb}`,
    body,
  );
  if (!rows && !done) throw new Error(`${url} is not a Necking server: it answered with neither a list nor an act`);
  if (asJson) return JSON.stringify({ rows, done });
  if (!rows?.[0]) return done ?? "None.";
  return textTable([Object.keys(rows[0]).map((name) => name.toUpperCase()), ...rows.map((row) => Object.values(row))]);
}
