import * as z from "zod/mini";
import type { StorageSlot } from "./storage-slot.ts";

const storedSchema = z.object({ version: z.literal(1), guest: z.optional(z.string()), password: z.string() });

/** This browser's secrets for one server. */
export interface Credentials {
  /** The secret that carries a rating. */
  readonly guest?: string;
  readonly password: string;
}

export interface CredentialStore {
  read(): Credentials;
  change(changes: Partial<Credentials>): void;
}

/** Reads the storage each time, so that every tab is the same guest. */
export function openCredentials(slot: StorageSlot): CredentialStore {
  let inMemory: Credentials = { password: "" };
  const read = (): Credentials => storedSchema.safeParse(slot.read()).data ?? inMemory;
  return {
    read,
    change(changes): void {
      inMemory = { ...read(), ...changes };
      slot.write({ ...inMemory, version: 1 });
    },
  };
}
