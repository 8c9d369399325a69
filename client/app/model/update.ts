/** The rules by which the page changes. They are pure: `navigation.ts` applies them, and closes what they let go. */
import type { Failure } from "./failure.ts";
import {
  asideIn,
  frontOf,
  planIn,
  roomIn,
  shownIn,
  type Activity,
  type Aside,
  type LoadingStep,
  type Menu,
  type PageState,
  type Prompt,
} from "./page.ts";
import type { Plan, ReplayPlan } from "./plan.ts";
import type { LocalPlay, Play, ReplayPlay } from "./play.ts";
import type { Programme } from "./programme.ts";

/** What applies to whatever the page is doing. */
export type Command =
  | { readonly kind: "start"; readonly plan: Plan }
  /** To where the player chose what they are watching, or what has not opened; else to the title. A fighter forfeits. */
  | { readonly kind: "leave" }
  | { readonly kind: "open"; readonly menu: Menu }
  | { readonly kind: "back" | "closeMenus" | "startWarmUp" }
  /** Back to the room itself, also from a replay in front of it. */
  | { readonly kind: "stopWarmUp" }
  /** With no `answer`, the player has declined. */
  | { readonly kind: "answer"; readonly answer?: string }
  /** The engine did not load, or cannot go on drawing. */
  | { readonly kind: "crash"; readonly failure: Failure };

/** What comes of the work that one attempt began. */
export type AttemptReport =
  | { readonly kind: "stepBegan"; readonly step: LoadingStep }
  | { readonly kind: "asked"; readonly prompt: Prompt }
  | { readonly kind: "opened"; readonly play: Play }
  | { readonly kind: "warmUpOpened"; readonly play: LocalPlay }
  | { readonly kind: "asideOpened"; readonly plan: ReplayPlan; readonly play: ReplayPlay }
  | { readonly kind: "asideFailed"; readonly plan: ReplayPlan; readonly failure: Failure }
  | { readonly kind: "programmeChanged"; readonly play?: Play | undefined; readonly programme?: Programme | undefined }
  /** `roomId` is the room that could be watched instead. */
  | { readonly kind: "failed"; readonly failure: Failure; readonly roomId?: string | undefined };

/** One that names an attempt is ignored once that attempt is over. */
export type PageEvent = Command | ((Command | AttemptReport) & { readonly attempt: number });

const NO_MENUS = { menus: [], cameFrom: undefined } as const;
const FIRST_STEP = { label: "Raising the sun", share: 0.4 };
export const REPLAY_STEP = { label: "Threading the film", share: 0.9 };

export function firstPage(clean: boolean): PageState {
  return { activity: { kind: "title" }, attempt: 0, menus: [], clean };
}

export function update(page: PageState, event: PageEvent): PageState {
  if ("attempt" in event && event.attempt !== page.attempt) return page;
  const { activity, menus } = page;
  switch (event.kind) {
    case "start":
      return start(page, event.plan);
    case "leave":
      return leave(page);
    case "open":
      return canOpen(page, event.menu) ? { ...page, menus: [...menus, event.menu], cameFrom: undefined } : page;
    case "back":
      return { ...page, menus: menus.slice(0, -1), cameFrom: menus.at(-1) };
    case "closeMenus":
      return { ...page, ...NO_MENUS };
    case "asked":
      return page.prompt || frontOf(activity).kind === "failed" ? page : { ...page, prompt: event.prompt };
    case "answer":
      // The menu whose request was refused would only ask again.
      return page.prompt ? { ...page, prompt: undefined, ...(event.answer === undefined && NO_MENUS) } : page;
    case "stepBegan":
      return activity.kind === "loading" ? { ...page, activity: { ...activity, step: event.step } } : page;
    case "opened":
      if (activity.kind !== "loading") return page;
      return { ...page, ...NO_MENUS, activity: activityFor(event.play), prompt: undefined };
    case "asideOpened":
    case "asideFailed": {
      const aside = asideIn(activity);
      if (aside?.activity.kind !== "loading" || aside.activity.plan !== event.plan) return page;
      const front: Aside["activity"] =
        event.kind === "asideOpened"
          ? { kind: "replay", play: event.play }
          : { kind: "failed", failure: event.failure, next: remedyPlan(aside.activity, event) };
      return withAside(page, { ...aside, activity: front });
    }
    case "programmeChanged": {
      if (activity.kind !== "tv") return page;
      const { play, programme } = event;
      return { ...page, ...(activity.play && !play && NO_MENUS), activity: { kind: "tv", play, programme } };
    }
    case "startWarmUp":
      if (activity.kind !== "room" || activity.warmUp !== "off") return page;
      return { ...page, activity: { ...activity, warmUp: "loading" } };
    case "warmUpOpened":
      if (activity.kind !== "room" || activity.warmUp !== "loading") return page;
      return { ...page, ...NO_MENUS, activity: { ...activity, warmUp: event.play } };
    case "stopWarmUp":
      if (activity.kind !== "room" || (activity.warmUp === "off" && !activity.aside)) return page;
      return {
        ...page,
        ...((activity.warmUp !== "loading" || activity.aside) && NO_MENUS),
        activity: { kind: "room", play: activity.play, warmUp: "off" },
      };
    case "failed":
      return giveUp(page, { kind: "failed", failure: event.failure, next: remedyPlan(activity, event) });
    case "crash":
      return giveUp(
        { ...page, origin: undefined },
        {
          kind: "failed",
          failure: event.failure,
          ...(activity.kind !== "tv" && { room: roomIn(activity) }),
        },
      );
  }
}

function start(page: PageState, plan: Plan): PageState {
  const { activity, menus } = page;
  if (plan.kind === "replay" && (activity.kind === "local" || activity.kind === "room")) {
    const loading = { kind: "loading", plan, step: REPLAY_STEP } as const;
    return withAside(page, { activity: loading, menus: activity.aside?.menus ?? menus });
  }
  const next: Activity = plan.kind === "tv" ? plan : { kind: "loading", plan, step: FIRST_STEP };
  const origin = plan.kind === "replay" || plan.kind === "watch" ? originOf(page, plan) : undefined;
  return { ...giveUp(page, next), ...(plan.kind === "tv" && NO_MENUS), origin };
}

/** A list, TV, or a failure that offered the replay of its match. A link has none, and a second try keeps the first's. */
function originOf({ activity, menus, origin }: PageState, plan: Plan): PageState["origin"] {
  if (activity.kind === "tv") return { activity: { kind: "tv" }, menus: [] };
  if (activity.kind === "title") return menus.length > 0 ? { activity, menus } : undefined;
  const isOffered = activity.kind === "failed" && !activity.room && plan.kind === "replay" && plan !== activity.next;
  return isOffered ? { activity, menus } : origin;
}

function leave(page: PageState): PageState {
  const aside = asideIn(page.activity);
  if (aside) return { ...withAside(page, undefined), menus: aside.menus, cameFrom: "watching" };
  const left = { ...giveUp(page, { kind: "title" }), clean: false, origin: undefined };
  return page.origin ? { ...left, ...page.origin, cameFrom: "watching" } : left;
}

/** The attempt goes on, and with it the visit to a room. */
function withAside(page: PageState, aside: Aside | undefined): PageState {
  const { activity } = page;
  if (activity.kind !== "local" && activity.kind !== "room") return page;
  return { ...page, ...NO_MENUS, prompt: undefined, activity: { ...activity, aside } };
}

/** Ends the attempt. The title's menus stay behind loading and a failure, and a match's menus go with it. */
function giveUp(page: PageState, activity: Activity): PageState {
  const keepsMenus = ["title", "loading", "failed"].includes(page.activity.kind);
  return { ...page, ...(!keepsMenus && NO_MENUS), activity, attempt: page.attempt + 1, prompt: undefined };
}

/** A menu that is opened out of sight would surprise the player later. */
function canOpen({ activity, prompt }: PageState, menu: Menu): boolean {
  const { kind } = frontOf(activity);
  if (prompt || kind === "loading" || kind === "failed") return false;
  if (menu === "party") return kind === "room";
  return menu !== "pause" || shownIn(activity) !== undefined;
}

function activityFor(play: Play): Activity {
  if (play.kind === "online") return { kind: "room", play, warmUp: "off" };
  return play.kind === "local" ? { kind: "local", play } : { kind: "replay", play };
}

function remedyPlan(
  activity: Activity,
  { failure, roomId }: Omit<Extract<AttemptReport, { kind: "failed" }>, "kind">,
): Plan | undefined {
  if (failure.remedy === "retry") return planIn(activity);
  if (failure.remedy === "requeue") return { kind: "quickMatch" };
  if (roomId === undefined) return undefined;
  if (failure.remedy === "rejoin") return { kind: "join", id: roomId };
  return failure.remedy === "watch" ? { kind: "watch", id: roomId } : undefined;
}
