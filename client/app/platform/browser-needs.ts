import { PageError } from "../../page-error.ts";

const EMPTY_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

/** The newest of what the page uses without asking: Chrome 110, Firefox 115 and Safari 16.4 have it all. */
export function isBrowserRecent(): boolean {
  return "toSorted" in Array.prototype && "timeout" in AbortSignal;
}

/** Hardened modes remove WebAssembly, or refuse to compile it. */
export function requireWebAssembly(): void {
  try {
    WebAssembly.Module.exports(new WebAssembly.Module(EMPTY_MODULE));
  } catch (cause) {
    throw new PageError("noWebAssembly", "WebAssembly is turned off", cause);
  }
}
