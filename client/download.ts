import { PageError } from "./page-error.ts";

/** Gives a code to the failure of a dynamic import. Pass it nothing but the import: any TypeError counts as a lost file. */
export async function download<Module>(imported: Promise<Module>): Promise<Module> {
  try {
    return await imported;
  } catch (cause) {
    if (cause instanceof SyntaxError) throw new PageError("oldBrowser", cause.message, cause);
    // What arrives in place of WebAssembly may be a proxy's error page.
    const isMissing =
      cause instanceof TypeError || (globalThis.WebAssembly && cause instanceof WebAssembly.CompileError);
    throw isMissing ? new PageError("download", "A part of the game could not be downloaded", cause) : cause;
  }
}
