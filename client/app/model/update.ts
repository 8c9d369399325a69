/** The rules by which the page changes. They are pure: `navigation.ts` applies them, and closes what they let go. */
import type { Failure } from "./failure.ts";
import {
  planIn,
  roomIn,
  shownIn,
  type Activity,
  type LoadingStep,
  type Menu,
  type PageState,
  type Prompt,
} from "./page.ts";
import type { Plan } from "./plan.ts";
import type { LocalPlay, Play } from "./play.ts";
import type { Programme } from "./programme.ts";

/** What applies to whatever the page is doing. */
export type Command =
  | { readonly kind: "start"; readonly plan: Plan }
  /** To the title, or to the menu that began what has not opened. A fighter forfeits. */
  | { readonly kind: "leave" }
  | { readonly kind: "open"; readonly menu: Menu }
  | { readonly kind: "back" | "closeMenus" | "startWarmUp" | "stopWarmUp" }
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
  | { readonly kind: "programmeChanged"; readonly play?: Play | undefined; readonly programme?: Programme | undefined }
  /** `roomId` is the room that could be watched instead. */
  | { readonly kind: "failed"; readonly failure: Failure; readonly roomId?: string | undefined };

/** One that names an attempt is ignored once that attempt is over. */
export type PageEvent = Command | ((Command | AttemptReport) & { readonly attempt: number });

const NO_MENUS = { menus: [], cameFrom: undefined } as const;
const FIRST_STEP = { label: "Raising the sun", share: 0.4 };

export function firstPage(clean: boolean): PageState {
  return { activity: { kind: "title" }, attempt: 0, menus: [], clean };
}

export function update(page: PageState, event: PageEvent): PageState {
  if ("attempt" in event && event.attempt !== page.attempt) return page;
  const { activity, menus } = page;
  switch (event.kind) {
    case "start":
      if (event.plan.kind === "tv") return { ...giveUp(page, { kind: "tv" }), ...NO_MENUS };
      return giveUp(page, { kind: "loading", plan: event.plan, step: FIRST_STEP });
    case "leave":
      return { ...giveUp(page, { kind: "title" }), clean: false };
    case "open":
      return canOpen(page, event.menu) ? { ...page, menus: [...menus, event.menu], cameFrom: undefined } : page;
    case "back":
      return { ...page, menus: menus.slice(0, -1), cameFrom: menus.at(-1) };
    case "closeMenus":
      return { ...page, ...NO_MENUS };
    case "asked":
      return page.prompt || activity.kind === "failed" ? page : { ...page, prompt: event.prompt };
    case "answer":
      // The menu whose request was refused would only ask again.
      return page.prompt ? { ...page, prompt: undefined, ...(event.answer === undefined && NO_MENUS) } : page;
    case "stepBegan":
      return activity.kind === "loading" ? { ...page, activity: { ...activity, step: event.step } } : page;
    case "opened":
      if (activity.kind !== "loading") return page;
      return { ...page, ...NO_MENUS, activity: activityFor(event.play), prompt: undefined };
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
      if (activity.kind !== "room" || activity.warmUp === "off") return page;
      return { ...page, ...(activity.warmUp !== "loading" && NO_MENUS), activity: { ...activity, warmUp: "off" } };
    case "failed":
      return giveUp(page, { kind: "failed", failure: event.failure, next: remedyPlan(activity, event) });
    case "crash":
      return giveUp(page, {
        kind: "failed",
        failure: event.failure,
        ...(activity.kind !== "tv" && { room: roomIn(activity) }),
      });
  }
}

/** Ends the attempt. The title's menus stay behind loading and a failure, and a match's menus go with it. */
function giveUp(page: PageState, activity: Activity): PageState {
  const keepsMenus = ["title", "loading", "failed"].includes(page.activity.kind);
  return { ...page, ...(!keepsMenus && NO_MENUS), activity, attempt: page.attempt + 1, prompt: undefined };
}

/** A menu that is opened out of sight would surprise the player later. */
function canOpen({ activity, prompt }: PageState, menu: Menu): boolean {
  if (prompt || activity.kind === "loading" || activity.kind === "failed") return false;
  if (menu === "party") return activity.kind === "room";
  return menu !== "pause" || shownIn(activity) !== undefined;
}

function activityFor(play: Play): Activity {
  if (play.kind === "online") return { kind: "room", play, warmUp: "off" };
  return play.kind === "local" ? { kind: "local", play } : { kind: "replay", play };
}

function remedyPlan(
  activity: Activity,
  { failure, roomId }: Extract<AttemptReport, { kind: "failed" }>,
): Plan | undefined {
  if (failure.remedy === "retry") return planIn(activity);
  if (failure.remedy === "requeue") return { kind: "quickMatch" };
  if (roomId === undefined) return undefined;
  if (failure.remedy === "rejoin") return { kind: "join", id: roomId };
  return failure.remedy === "watch" ? { kind: "watch", id: roomId } : undefined;
}
