import { authorization, type RefusalAnswer } from "../../../shared/protocol/api.ts";
import { UsageError } from "../../config/option.ts";
import { ADMIN_VERBS, usageOf, type AdminAnswer, type AdminVerb } from "../../http/admin/verbs.ts";

/** Computing all ratings again takes the longest. */
const ANSWER_MS = 300_000;

/** Sends one verb to a server's admin API, and gives what to print. */
export async function runAdmin(
  url: string,
  token: string,
  [verb = "", ...words]: readonly string[],
  asJson: boolean,
): Promise<string> {
  if (!Object.hasOwn(ADMIN_VERBS, verb))
    throw new UsageError(`admin takes one of: ${Object.keys(ADMIN_VERBS).join(", ")}`);
  const operands: readonly string[] = ADMIN_VERBS[verb as AdminVerb].operands;
  if (words.length > operands.length || words.length < operands.filter((name) => !name.endsWith("?")).length) {
    throw new UsageError(`admin takes: ${usageOf(verb as AdminVerb)}, with quotes around a text that has spaces`);
  }
  const body = JSON.stringify(
    Object.fromEntries(words.map((word, index) => [operands[index]!.replace("?", ""), word])),
  );
  const headers = { "content-type": "application/json", authorization: authorization(token) };
  const request = {
    method: "POST",
    headers,
    body,
    redirect: "manual",
    signal: AbortSignal.timeout(ANSWER_MS),
  } as const;
  const response = await fetch(new URL(`api/admin/${verb}`, url.replace(/\/*$/, "/")), request).catch(
    (error: Error) => {
      const { message, code } = (error.cause ?? error) as NodeJS.ErrnoException;
      throw new Error(`${url} does not answer: ${message || code}`, { cause: error });
    },
  );
  const answer = (await response.json().catch(() => ({}))) as AdminAnswer & Partial<RefusalAnswer>;
  if (!answer.rows && !answer.done) throw new Error(refusalWords(url, response, answer));
  return asJson ? JSON.stringify(answer) : (answer.done ?? tableOf(answer.rows!));
}

function refusalWords(url: string, { status, headers }: Response, { error }: Partial<RefusalAnswer>): string {
  if (headers.has("location")) return `${url} redirects to ${headers.get("location")}; give that server's address`;
  if (error?.includes("nothing at this address")) return "That server has no admin API. Start it with --admin-token";
  return error ?? `${url} is not a Necking server: it answered ${status}`;
}

function tableOf(rows: NonNullable<AdminAnswer["rows"]>): string {
  if (rows.length === 0) return "None.";
  const lines = [
    Object.keys(rows[0]!).map((name) => name.toUpperCase()),
    ...rows.map((row) => Object.values(row).map(String)),
  ];
  const widths = lines[0]!.map((_, column) => Math.max(...lines.map((cells) => cells[column]!.length)));
  return lines
    .map((cells) =>
      cells
        .map((cell, column) => cell.padEnd(widths[column]!))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}
