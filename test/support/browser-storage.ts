import { readFileSync } from "node:fs";
import { openStorageSlot, type StorageSlot } from "../../client/settings/storage-slot.ts";

export const fixture = (name: string) => readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), "utf8");

export function slotWith(text: string | null): StorageSlot {
  return openStorageSlot(
    () => ({ getItem: () => text, setItem: (_, value) => void (text = value), removeItem: () => void (text = null) }),
    "key",
  );
}

export const BLOCKED = openStorageSlot(() => {
  throw new Error("Access is denied");
}, "key");
