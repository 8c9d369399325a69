import { expect, test } from "vitest";
import { failureOf } from "../../../client/app/model/failure.ts";
import { download } from "../../../client/download.ts";

test.for([
  [new TypeError("in any browser's words"), "download"],
  [new WebAssembly.CompileError("an error page"), "download"],
  [new SyntaxError("newer syntax"), "oldBrowser"],
  [new RangeError("failed to fetch, says the message"), "crashed"],
] as const)("an import that fails with %s is told by its type", async ([error, cause]) => {
  expect(await download(Promise.reject(error)).catch(failureOf)).toMatchObject({ cause });
});
