/** A failure that the page finds by itself. The server's refusals are `ApiError`s. */
export class PageError extends Error {
  readonly code: "noSocket" | "matchOver" | "download" | "blockedPart" | "oldBrowser" | "noWebAssembly" | "noWebGl";

  constructor(code: PageError["code"], message: string, cause?: unknown) {
    super(message, { cause });
    this.code = code;
  }
}
