import { signal, type ReadonlySignal } from "@preact/signals";

/** What the server last answered to one question. */
export interface LatestAnswer<Answer> {
  readonly current: ReadonlySignal<Answer | undefined>;
  /** Asks again. Undefined if no answer comes, which leaves `current` as it was. */
  readonly refresh: () => Promise<Answer | undefined>;
}

/** `ask` gives undefined when there is nothing to ask. An answer never replaces that to a later request. */
export function keepLatestAnswer<Answer>(ask: () => Promise<Answer> | undefined): LatestAnswer<Answer> {
  const current = signal<Answer | undefined>();
  let requests = 0;
  let answered = 0;
  async function refresh(): Promise<Answer | undefined> {
    const request = ++requests;
    const answer = await ask()?.catch(() => undefined);
    if (answer && request > answered) [current.value, answered] = [answer, request];
    return answer;
  }
  return { current, refresh };
}
