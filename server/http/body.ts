import type { IncomingMessage } from "node:http";
import { Refusal } from "../base/refusal.ts";

const MAX_BODY_BYTES = 4096;

/** An empty body reads as `{}`. The content type is not looked at, so that a bare `curl -d` works. */
export async function readJson(request: IncomingMessage): Promise<unknown> {
  const bytes = await readBytes(request);
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return text.trim() === "" ? {} : JSON.parse(text);
  } catch {
    throw new Refusal("badRequest", "The body is not valid JSON in UTF-8.");
  }
}

function readBytes(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const refuse = (): void => reject(new Refusal("tooLarge", `The body is larger than ${MAX_BODY_BYTES} bytes.`));
    if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) return refuse();
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size <= MAX_BODY_BYTES) chunks.push(chunk);
      else if (size - chunk.length <= MAX_BODY_BYTES) refuse();
    });
    request.on("end", () => resolve(Buffer.concat(chunks)));
    request.on("error", () => reject(new Refusal("badRequest", "The body was cut short.")));
  });
}
