/** Marks the failure of a dynamic import, whose own error differs from browser to browser. */
export async function download<Module>(imported: Promise<Module>): Promise<Module> {
  try {
    return await imported;
  } catch (cause) {
    throw Object.assign(new Error("A part of the game could not be downloaded", { cause }), { name: "DownloadError" });
  }
}
