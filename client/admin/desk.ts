import { signal } from "@preact/signals";
import type { AdminAnswer, AdminRow, AdminVerb } from "../../shared/protocol/admin.ts";
import { fileNameAt, saveFile } from "../app/platform/save-file.ts";
import { isRefusal, requestApi, type ApiRequest } from "../session/api.ts";
import { openStorageSlot } from "../settings/storage-slot.ts";

/** Computing all ratings again, and a backup, take the longest. */
const PATIENCE_MS = 3_600_000;
/** An act moves the rows of a list. The second half of a double click must not hit whoever is there then. */
const SETTLE_MS = 700;
/** What cannot be undone is asked about first. */
const QUESTIONS: Partial<Record<AdminVerb, string>> = {
  close: "Close it for good, and send everyone in it away?",
  "delete-replay": "Delete this result and its replay for good?",
};

export type Operands = Readonly<Record<string, string | undefined>>;

/** The host's token, and all that is done with it. */
export class Desk {
  /** It lasts as long as the tab. Undefined until the server has accepted one. */
  readonly token = signal<string | undefined>();
  /** What came of the last act, or of the last attempt to sign in. */
  readonly outcome = signal({ words: "", hasFailed: false });
  readonly isBusy = signal(false);
  /** How many acts have been done. Lists load again when it rises. */
  readonly acts = signal(0);
  readonly banTime = signal("1d");
  readonly #serverUrl = new URL(".", location.href).href;
  readonly #slot = openStorageSlot(() => sessionStorage, `necking.admin ${this.#serverUrl}`);

  constructor() {
    const stored = this.#slot.read();
    if (typeof stored === "string") this.token.value = stored;
    this.token.subscribe((token) => this.#slot.write(token));
  }

  signIn(token: string): Promise<void> {
    return this.#report("", async () => {
      await this.#send("health", { body: {} }, token);
      this.token.value = token;
      return "";
    });
  }

  signOut(): void {
    this.token.value = undefined;
    this.outcome.value = { words: "", hasFailed: false };
  }

  async list<Row = AdminRow>(verb: AdminVerb, body: Operands = {}): Promise<readonly Row[]> {
    return (await this.#send<{ rows: Row[] }>(verb, { body })).rows;
  }

  async act(verb: AdminVerb, body: Operands): Promise<void> {
    const question = QUESTIONS[verb];
    if (this.isBusy.value || (question && !confirm(question))) return;
    await this.#report("Working…", async () => {
      const { done = "" } = await this.#send<AdminAnswer>(verb, { body, timeoutMs: PATIENCE_MS });
      this.acts.value++;
      return done;
    });
  }

  downloadBackup(): Promise<void> {
    return this.#report("Making the backup…", async () => {
      const file = await this.#send<Blob>("backup", { isFile: true, timeoutMs: PATIENCE_MS });
      const name = `${fileNameAt(Date.now())}.backup`;
      saveFile(file, name);
      return `${name} is in your downloads: ${(file.size / 1e6).toFixed(1)} MB. It holds the server's secrets.`;
    });
  }

  async #report(meanwhile: string, work: () => Promise<string>): Promise<void> {
    this.isBusy.value = true;
    this.outcome.value = { words: meanwhile, hasFailed: false };
    this.outcome.value = await work().then(
      (words) => ({ words, hasFailed: false }),
      ({ message }: Error) => ({ words: message, hasFailed: true }),
    );
    setTimeout(() => (this.isBusy.value = false), SETTLE_MS);
  }

  async #send<Answer>(route: string, call: ApiRequest, token = this.token.peek()!): Promise<Answer> {
    try {
      return await requestApi(new URL(`api/admin/${route}`, this.#serverUrl), token, call);
    } catch (error) {
      // The host has changed the token. Asking on with the old one would get this address locked out.
      if (isRefusal(error, "wrongAdminToken")) {
        this.token.value = undefined;
        this.outcome.value = { words: (error as Error).message, hasFailed: true };
      }
      throw error;
    }
  }
}
