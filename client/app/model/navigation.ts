import { batch, computed, signal, type ReadonlySignal } from "@preact/signals";
import { playsIn, screenOf, shownIn } from "./page.ts";
import type { MatchProgress, Menu, PageState, Prompt, PromptAnswers, Screen } from "./page.ts";
import type { Plan } from "./plan.ts";
import { latestNotice, type Play } from "./play.ts";
import { update, type Command, type PageEvent, type AttemptReport } from "./update.ts";

/** The one owner of the page's state. */
export interface Navigation {
  readonly page: ReadonlySignal<PageState>;
  readonly screen: ReadonlySignal<Screen>;
  /** What draws the screen. A party has one for before, during and after a match, which keeps its focus and scroll. */
  readonly content: ReadonlySignal<Screen>;
  readonly attempt: ReadonlySignal<Attempt>;
  readonly send: (command: Command) => void;
  readonly start: (plan: Plan) => void;
  readonly open: (menu: Menu) => void;
  readonly back: () => void;
  readonly leave: () => void;
}

/** How work that takes time speaks to the page. Once the player has moved on, nothing that it says counts. */
export interface Attempt {
  readonly lifetime: AbortSignal;
  /** The page takes charge of any session in the event, and closes it if it comes too late. */
  send(event: Command | AttemptReport): void;
  /** Undefined if the player declines or moves on. Those who ask the same thing at once share the answer. */
  ask<Asked extends Prompt>(prompt: Asked): Promise<PromptAnswers[Asked["kind"]] | undefined>;
}

interface Picture {
  readonly progress: ReadonlySignal<MatchProgress>;
  show(play: Play | undefined): void;
}

export function createNavigation(first: PageState, picture: Picture): Navigation {
  const page = signal(first);
  const askers: ((answer: string | undefined) => void)[] = [];
  let running = new AbortController();
  const attempt = signal(attemptOf(first.attempt));

  function attemptOf(number: number): Attempt {
    return {
      lifetime: running.signal,
      send: (event) => send({ ...event, attempt: number }),
      ask: (prompt) =>
        batch(() => {
          send({ kind: "asked", prompt, attempt: number });
          const isUp = page.peek().attempt === number && page.peek().prompt?.kind === prompt.kind;
          return new Promise((resolve) => (isUp ? askers.push(resolve as (typeof askers)[0]) : resolve(undefined)));
        }),
    };
  }

  function send(event: PageEvent): void {
    const before = page.peek();
    const after = update(before, event);
    batch(() => {
      page.value = after;
      if (shownIn(after.activity) !== shownIn(before.activity)) picture.show(shownIn(after.activity));
      if (!after.prompt) for (const tell of askers.splice(0)) tell(event.kind === "answer" ? event.answer : undefined);
      if (after.attempt === before.attempt) return;
      const ended = running;
      running = new AbortController();
      attempt.value = attemptOf(after.attempt);
      ended.abort();
    });
    const kept = playsIn(after.activity);
    const known = [...playsIn(before.activity), ...("play" in event && event.play ? [event.play] : [])];
    for (const play of known) if (!kept.includes(play)) play.session.close();
  }

  const screen = computed(() => screenOf(page.value, picture.progress.value));
  const content = computed(() => {
    const { activity } = page.value;
    const isParty = activity.kind === "room" && latestNotice(activity.play, "welcome")?.party;
    return isParty && (screen.value === "waiting" || screen.value === "result") ? "party" : screen.value;
  });
  return {
    page,
    screen,
    content,
    attempt,
    send,
    start: (plan) => send({ kind: "start", plan }),
    open: (menu) => send({ kind: "open", menu }),
    back: () => send({ kind: "back" }),
    leave: () => send({ kind: "leave" }),
  };
}
