import type { IncomingMessage } from "node:http";
import rawBody, { type RawBodyError } from "raw-body";
import { z } from "zod";
import { faultOf } from "../base/fields.ts";
import { Refusal } from "../base/refusal.ts";

const MAX_BODY_BYTES = 4096;

/**
 * An empty body reads as `{}`. The content type is not looked at, so that a bare `curl -d` works. Express's own parsers
 * would wait for the end of a body that is too large before they refuse it.
 */
export async function readJson(request: IncomingMessage): Promise<unknown> {
  const limits = { length: request.headers["content-length"], limit: MAX_BODY_BYTES };
  const bytes = await rawBody(request, limits).catch(({ status }: RawBodyError) => {
    // The rest is discarded, so that a sender who writes before it reads gets the refusal.
    request.resume();
    if (status === 413) throw new Refusal("tooLarge", `The body is larger than ${MAX_BODY_BYTES} bytes.`);
    throw new Refusal("badRequest", "The body was cut short.");
  });
  try {
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes).trim() || "{}");
  } catch {
    throw new Refusal("badRequest", "The body is not valid JSON in UTF-8.");
  }
}

/** Reads a body or a query, or refuses it by its field. Unknown fields are ignored, so that a newer client can talk to this server. */
export function parserOf<Shape extends z.ZodRawShape>(fields: Shape): (input: unknown) => z.output<z.ZodObject<Shape>> {
  const schema = z.object(fields, "must be a JSON object");
  return (input) => {
    const result = schema.safeParse(input);
    if (result.success) return result.data;
    throw new Refusal("badRequest", `${faultOf(result.error, "The body")}.`);
  };
}
