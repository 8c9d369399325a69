/** Any presses and any answers, however late, against the page's state. */
import { signal } from "@preact/signals";
import fc from "fast-check";
import { expect, test } from "vitest";
import { failureFor } from "../../../../../client/app/model/failure.ts";
import { createNavigation, type Attempt } from "../../../../../client/app/model/navigation.ts";
import {
  asideIn,
  frontOf,
  playsIn,
  screenOf,
  shownIn,
  type MatchProgress,
  type PageState,
} from "../../../../../client/app/model/page.ts";
import { duelWith, type Plan, type ReplayPlan } from "../../../../../client/app/model/plan.ts";
import type { LocalPlay, Play, ReplayPlay } from "../../../../../client/app/model/play.ts";
import { firstPage, update, type Command, type AttemptReport } from "../../../../../client/app/model/update.ts";
import type { ListedRoom } from "../../../../../shared/protocol/api.ts";

const RUNS = { seed: 2567, numRuns: 300 };
const PROGRESSES: MatchProgress[] = ["unseen", "waiting", "playing", "over"];
const REPLAY: ReplayPlan = { kind: "replay", source: "id" };
const OTHER_REPLAY: ReplayPlan = { kind: "replay", source: "other" };
const PLANS: Plan[] = [duelWith("easy"), { kind: "join", id: "room" }, { kind: "tv" }, { kind: "watch", id: "room" }];
const FAILURES = (["unreachable", "matchFull", "unconfirmed", "replaced"] as const).map((cause) => failureFor(cause));

/** A page whose sessions only count how often they are closed. */
class Tab {
  shown: Play | undefined;
  readonly navigation;
  /** The newest first. */
  readonly attempts: Attempt[] = [];
  readonly closes = new Map<Play, number>();

  constructor(clean: boolean) {
    this.navigation = createNavigation(firstPage(clean), {
      progress: signal("playing"),
      show: (play) => (this.shown = play),
    });
    this.navigation.attempt.subscribe((attempt) => this.attempts.unshift(attempt));
  }

  get page(): PageState {
    return this.navigation.page.value;
  }

  play(kind: Play["kind"]): Play {
    const play = {
      kind,
      session: { close: () => this.closes.set(play, this.closes.get(play)! + 1) },
    } as unknown as Play;
    this.closes.set(play, 0);
    return play;
  }
}

/** Each with how often it comes up. The types see to it that no event is left out. */
type Moves<Event extends { kind: string }> = Record<Event["kind"], [weight: number, (tab: Tab, pick: number) => Event]>;

const COMMANDS: Moves<Command> = {
  start: [12, (_, pick) => ({ kind: "start", plan: PLANS[pick] ?? REPLAY })],
  leave: [2, () => ({ kind: "leave" })],
  open: [6, (_, pick) => ({ kind: "open", menu: (["pause", "party", "clip"] as const)[pick % 3]! })],
  back: [2, () => ({ kind: "back" })],
  closeMenus: [1, () => ({ kind: "closeMenus" })],
  startWarmUp: [8, () => ({ kind: "startWarmUp" })],
  stopWarmUp: [2, () => ({ kind: "stopWarmUp" })],
  answer: [3, (_, pick) => ({ kind: "answer", answer: pick > 0 ? "move" : undefined })],
  crash: [1, () => ({ kind: "crash", failure: failureFor("crashed") })],
};
const REPORTS: Moves<AttemptReport> = {
  stepBegan: [1, () => ({ kind: "stepBegan", step: { label: "Finding the match", share: 0.7 } })],
  asked: [
    3,
    (_, pick) => ({
      kind: "asked",
      prompt: pick ? { kind: "password", lastWasWrong: false } : { kind: "seat", room: {} as ListedRoom },
    }),
  ],
  opened: [
    12,
    (tab, pick) => ({ kind: "opened", play: tab.play((["local", "online", "online", "replay"] as const)[pick % 4]!) }),
  ],
  warmUpOpened: [8, (tab) => ({ kind: "warmUpOpened", play: tab.play("local") as LocalPlay })],
  asideOpened: [
    6,
    (tab, pick) => ({
      kind: "asideOpened",
      plan: pick ? REPLAY : OTHER_REPLAY,
      play: tab.play("replay") as ReplayPlay,
    }),
  ],
  asideFailed: [2, (_, pick) => ({ kind: "asideFailed", plan: REPLAY, failure: FAILURES[pick % 4]! })],
  programmeChanged: [5, (tab, pick) => ({ kind: "programmeChanged", play: pick > 1 ? tab.play("online") : undefined })],
  failed: [2, (_, pick) => ({ kind: "failed", failure: FAILURES[pick % 4]!, roomId: "room" })],
};
const MOVES = { ...COMMANDS, ...REPORTS };

const kinds = fc.constantFrom(
  ...Object.entries(MOVES).flatMap(([kind, [weight]]) => Array(weight).fill(kind) as (keyof typeof MOVES)[]),
);
/** How many attempts ago the work began that an event comes from. */
const ages = fc.constantFrom(0, 0, 0, 0, 1, 2);
const histories = fc.array(fc.tuple(kinds, fc.nat(7), ages), { maxLength: 60, size: "max" });

interface Step {
  readonly before: PageState;
  readonly event: Command | AttemptReport;
  readonly isLate: boolean;
}

function forAllHistories(check: (tab: Tab, step: Step) => void) {
  const property = fc.property(fc.boolean(), histories, (clean, history) => {
    const tab = new Tab(clean);
    for (const [kind, pick, age] of history) {
      const [before, event] = [tab.page, MOVES[kind][1](tab, pick)];
      const attempt = tab.attempts[age] ?? tab.attempts[0]!;
      const isLate = attempt !== tab.attempts[0];
      attempt.send(event);
      check(tab, { before, event, isLate });
    }
  });
  fc.assert(property, RUNS);
}

/** What the screen's own button for going back sends. A match has its menu, and that has Leave. */
function exitFrom(page: PageState, progress: MatchProgress): Command {
  const screen = screenOf(page, progress);
  if (screen === "password") return { kind: "answer" };
  if (screen === "match") return { kind: "open", menu: "pause" };
  return screen === "party" || screen === "clip" ? { kind: "back" } : { kind: "leave" };
}

test("every state has a way out, to a title with nothing left open", () => {
  const seen = new Set<string>();
  forAllHistories(({ page: start }) => {
    for (const progress of PROGRESSES) {
      let page = start;
      const progressNow = () => (shownIn(page.activity) ? progress : "unseen");
      seen.add(screenOf(page, progressNow()));
      for (let presses = start.menus.length + 12; presses > 0 && screenOf(page, progressNow()) !== "title"; presses--)
        page = update(page, exitFrom(page, progressNow()));
      expect([screenOf(page, progressNow()), playsIn(page.activity)]).toEqual(["title", []]);
    }
  });
  expect([...seen].toSorted().join(" ")).toBe(
    "clip loading match party password pause result seat standby title trouble waiting",
  );
});

test("a late answer never takes over a newer screen", () => {
  const late = new Set<string>();
  forAllHistories(({ page, attempts }, { before, event, isLate }) => {
    if (isLate) expect(page).toBe(before);
    if (isLate) late.add(event.kind);
    // Whatever the player does to move on must make the earlier work late.
    const isAside = asideIn((event.kind === "start" ? page : before).activity) !== undefined;
    if (!isLate && ["failed", "crash", ...(isAside ? [] : ["start", "leave"])].includes(event.kind))
      expect(page.attempt).toBeGreaterThan(before.attempt);
    expect(attempts.map(({ lifetime }) => lifetime.aborted).lastIndexOf(false)).toBe(0);
  });
  expect(late.size).toBe(Object.keys(MOVES).length);
});

test("a session is closed once, as soon as the page has no use for it, and the picture shows the page's own", () => {
  let mostOpen = 0;
  forAllHistories(({ page, closes, shown }) => {
    const open = playsIn(page.activity);
    expect([...closes].filter(([play, count]) => count !== (open.includes(play) ? 0 : 1))).toEqual([]);
    expect(shown).toBe(shownIn(page.activity));
    mostOpen = Math.max(mostOpen, open.length);
  });
  expect(mostOpen).toBe(3);
});

test("a menu of a match or a room never outlasts it, and a failure is never covered", () => {
  forAllHistories(({ page }) => {
    if (page.menus.includes("pause")) expect(shownIn(page.activity)).toBeDefined();
    if (page.menus.includes("party")) expect(page.activity.kind).toBe("room");
    if (frontOf(page.activity).kind === "failed") expect(screenOf(page, "unseen")).toBe("trouble");
  });
});

test("only leaving, starting something else or the room's own end gives up a seat", () => {
  forAllHistories(({ page }, { before: { activity }, event }) => {
    if (activity.kind === "room" && !["start", "leave", "failed"].includes(event.kind))
      expect(playsIn(page.activity)).toContain(activity.play);
  });
});

test("a failure in a room leads on, to watching it, to the queue or to the seat", () => {
  const seen = new Set<string | undefined>();
  forAllHistories(({ page: { activity } }, { before, event, isLate }) => {
    if (isLate || event.kind !== "failed" || before.activity.kind !== "room" || activity.kind !== "failed") return;
    if (activity.failure.remedy !== "retry") seen.add(activity.next?.kind);
  });
  expect(seen).toEqual(new Set(["watch", "quickMatch", "join"]));
});

test("leaving a replay returns to where it was chosen, whether it opened, failed or is still loading", () => {
  const origins = new Set<string>();
  const play = { kind: "replay" } as ReplayPlay;
  const failure = FAILURES[0]!;
  const place = (page: PageState) => [screenOf(page, "over"), page.menus, playsIn(page.activity)];
  forAllHistories(({ page }) => {
    const { kind } = page.activity;
    const isOffered = kind === "local" || kind === "room" || (kind === "title" && page.menus.length > 0);
    if (!isOffered || page.prompt || asideIn(page.activity)) return;
    origins.add(kind);
    const loading = update(page, { kind: "start", plan: REPLAY });
    const [opens, fails]: AttemptReport[] =
      kind === "title"
        ? [
            { kind: "opened", play },
            { kind: "failed", failure },
          ]
        : [
            { kind: "asideOpened", plan: REPLAY, play },
            { kind: "asideFailed", plan: REPLAY, failure },
          ];
    const [watching, failed] = [opens!, fails!].map((report) =>
      update(loading, { ...report, attempt: loading.attempt }),
    );
    const retrying = update(failed!, { kind: "start", plan: REPLAY });
    const paused = update(watching!, { kind: "open", menu: "pause" });
    const away = [loading, watching!, paused, failed!, retrying];
    expect(away.map((each) => screenOf(each, "over")).join()).toBe("loading,match,pause,trouble,loading");
    for (const each of away) expect(place(update(each, { kind: "leave" }))).toEqual(place(page));
    // A new attempt would end the visit to the room.
    if (kind === "room") expect(update(watching!, { kind: "leave" }).attempt).toBe(page.attempt);
  });
  expect([...origins].toSorted()).toEqual(["local", "room", "title"]);
});

test("the room is back on show when one's own match begins", () => {
  forAllHistories(({ page }) => {
    if (page.activity.kind !== "room") return;
    const { activity } = update(page, { kind: "stopWarmUp" });
    expect([frontOf(activity).kind, playsIn(activity)]).toEqual(["room", [page.activity.play]]);
  });
});

test("an event leaves the old page as it was", () => {
  forAllHistories((_, { before, event }) => {
    const stored = JSON.stringify(before);
    const stamped = { ...event, attempt: before.attempt };
    expect(update(before, stamped)).toEqual(update(before, stamped));
    expect(JSON.stringify(before)).toBe(stored);
  });
});
