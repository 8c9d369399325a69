/** The browser reads a download's address after the click has returned. */
const DOWNLOAD_GRACE_MS = 60_000;

export function saveFile(file: Blob, name: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_GRACE_MS);
}

/** Such as `necking-2026-01-31-18-05-09`, by this device's clock, with no extension. */
export function fileNameAt(time: number): string {
  const local = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  return `necking-${local.toJSON()?.slice(0, 19).replace(/\D/g, "-") ?? "replay"}`;
}
