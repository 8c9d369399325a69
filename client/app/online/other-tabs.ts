import * as z from "zod/mini";

/** A tab that has crashed never answers. The wait is in steps, so that it stretches when the machine is busy. */
const WAIT_STEPS = 5;
/** For a tab that has answered before, and so is more likely busy than gone. */
const LONG_WAIT_STEPS = 15;
const WAIT_STEP_MS = 400;
/** An answer counts for this long. */
const FRESH_MS = 10_000;

const ROLL_CALL = "who holds a seat?";
const newsSchema = z.object({ matchId: z.string(), seatToken: z.string(), isHeld: z.boolean() });

export type SeatNews = z.infer<typeof newsSchema>;

/** The browser's other tabs on this server. Not Web Locks, which a page on plain HTTP lacks. */
export interface OtherTabs {
  /** Says that this tab holds a seat, or no longer does. Undefined only stops it answering: the new holder speaks. */
  tell(news: SeatNews | undefined): void;
  /** The tokens of the seats that they hold in a room. It waits a while for those that are `expected` to be held. */
  heldIn(roomId: string, expected: readonly string[]): Promise<string[]>;
}

export function meetOtherTabs(channel: BroadcastChannel | undefined): OtherTabs {
  const heard = new Map<string, SeatNews & { readonly atMs: number }>();
  let own: SeatNews | undefined;

  channel?.addEventListener("message", ({ data }) => {
    if (data === ROLL_CALL && own?.isHeld) channel.postMessage(own);
    const news = newsSchema.safeParse(data).data;
    if (news) heard.set(news.seatToken, { ...news, atMs: performance.now() });
  });
  // Where storage is blocked, this is all that tells a new tab of the others.
  channel?.postMessage(ROLL_CALL);

  function nextNews(): Promise<boolean> {
    const over = new AbortController();
    return new Promise<boolean>((resolve) => {
      channel?.addEventListener("message", () => resolve(true), { signal: over.signal });
      setTimeout(resolve, WAIT_STEP_MS, false);
    }).finally(() => over.abort());
  }

  return {
    tell(news): void {
      own = news;
      if (news) channel?.postMessage(news);
    },
    async heldIn(roomId, expected): Promise<string[]> {
      const sinceMs = performance.now() - FRESH_MS;
      const held = (): string[] =>
        [...heard.values()].filter((news) => news.matchId === roomId && news.isHeld).map((news) => news.seatToken);
      const silent = (): string[] =>
        [...expected, ...held()].filter((token) => (heard.get(token)?.atMs ?? -Infinity) < sinceMs);
      // With no way to ask, it is safer to leave a seat alone.
      if (!channel) return [...expected];
      if (silent().length > 0) channel.postMessage(ROLL_CALL);
      const steps = silent().some((token) => heard.get(token)?.isHeld) ? LONG_WAIT_STEPS : WAIT_STEPS;
      for (let step = 0; step < steps && silent().length > 0;) if (!(await nextNews())) step++;
      for (const token of silent()) heard.delete(token);
      return held();
    },
  };
}

export function openTabChannel(name: string): BroadcastChannel | undefined {
  try {
    return new BroadcastChannel(name);
  } catch {
    // Firefox refuses it along with storage.
    return undefined;
  }
}
