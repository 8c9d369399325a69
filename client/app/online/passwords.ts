import type { ReadonlySignal } from "@preact/signals";
import type { Password } from "../../session/api.ts";
import type { CredentialStore } from "../../settings/credentials.ts";
import type { Attempt } from "../model/navigation.ts";

/** A request may ask only during the attempt that made it, so a late refusal covers no newer screen. */
export function askingPasswords(credentials: CredentialStore, current: ReadonlySignal<Attempt>): () => Password {
  return () => {
    const attempt = current.peek();
    async function askAgain(lastWasWrong: boolean): Promise<boolean> {
      const password = await attempt.ask({ kind: "password", lastWasWrong });
      if (password !== undefined) credentials.change({ password });
      return password !== undefined;
    }
    return { text: credentials.read().password, askAgain };
  };
}
