/** Resolves to whether the server answers. It may reload the page instead of letting the failure be reported. */
type Rescue = () => Promise<boolean>;

/** How Chromium, Firefox, Safari and Vite say that a file did not arrive. Any other error came from running it. */
const NOT_FETCHED = /fetch|dynamically imported|module script|load failed|network|preload|mime type|status/i;

let rescue: Rescue | undefined;

export function onMissingPart(listener: Rescue): void {
  rescue = listener;
}

/** Names the failure of a dynamic import by its cause. */
export async function download<Module>(imported: Promise<Module>): Promise<Module> {
  try {
    return await imported;
  } catch (cause) {
    const { name, message } = cause as Error;
    if (name === "SyntaxError") throw Object.assign(new Error(message, { cause }), { name: "OldBrowserError" });
    // What arrives in place of WebAssembly may be a proxy's error page.
    if (name !== "CompileError" && !NOT_FETCHED.test(message)) throw cause;
    throw Object.assign(new Error("A part of the game could not be downloaded", { cause }), {
      name: (await rescue?.()) ? "BlockedPartError" : "DownloadError",
    });
  }
}
