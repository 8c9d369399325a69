/** The page's state, and what follows from it. It holds the sessions that are open, and never calls them. */
import type { ListedRoom } from "../../../shared/protocol/api.ts";
import type { Failure } from "./failure.ts";
import type { Plan } from "./plan.ts";
import type { LocalPlay, OnlinePlay, Play, ReplayPlay } from "./play.ts";
import type { Programme } from "./programme.ts";

export interface PageState {
  readonly activity: Activity;
  /** Rises whenever the activity is given up, so that an answer meant for an earlier one can be told apart. */
  readonly attempt: number;
  /** Open over the activity, the topmost last. */
  readonly menus: readonly Menu[];
  /** What has just closed, so that the focus can return to the button that opened it. */
  readonly cameFrom?: Menu | "watching" | undefined;
  /** Where the player chose the replay or the match that they are watching. Leaving returns there. */
  readonly origin?: Pick<PageState, "activity" | "menus"> | undefined;
  readonly prompt?: Prompt | undefined;
  /** Only the picture, the score and the captions are shown, until the page goes back to the title. */
  readonly clean: boolean;
}

export type Activity =
  | { readonly kind: "title" }
  | { readonly kind: "loading"; readonly plan: Plan; readonly step: LoadingStep }
  | { readonly kind: "local"; readonly play: LocalPlay; readonly aside?: Aside | undefined }
  /** A warm-up is a local match that is shown in place of the room, which stays joined. */
  | {
      readonly kind: "room";
      readonly play: OnlinePlay;
      readonly warmUp: LocalPlay | "loading" | "off";
      readonly aside?: Aside | undefined;
    }
  | { readonly kind: "replay"; readonly play: ReplayPlay }
  | { readonly kind: "tv"; readonly play?: Play | undefined; readonly programme?: Programme | undefined }
  /** `next` is what the failure's remedy starts. After a crash `room` stays joined, so that a reload regains the seat. */
  | {
      readonly kind: "failed";
      readonly failure: Failure;
      readonly next?: Plan | undefined;
      readonly room?: OnlinePlay;
    };

/** A replay that is watched in front of a match or a room, which stays open. Leaving it brings `menus` back. */
export interface Aside {
  readonly activity: Extract<Activity, { kind: "loading" | "replay" | "failed" }>;
  readonly menus: readonly Menu[];
}

export interface LoadingStep {
  readonly label: string;
  /** The progress at the end of this step, in 0..1. */
  readonly share: number;
}

/** A question that covers every other screen. */
export type Prompt =
  | { readonly kind: "password"; readonly lastWasWrong: boolean }
  /** Another tab of this browser holds a seat in this room. */
  | { readonly kind: "seat"; readonly room: ListedRoom };

export interface PromptAnswers {
  readonly password: string;
  readonly seat: "move" | "second" | "watch";
}

/** Its keys are the menus' names. These are opened by the app itself, and `ui/screens/menus.ts` adds the rest. */
export interface Menus extends Record<"pause" | "party" | "clip", unknown> {}

/** A screen that the player opens, and closes again by going back. */
export type Menu = keyof Menus;

/** The value of `data-screen`. `trouble` shows a failure, and `standby` is TV with no programme. */
export type Screen =
  Menu | Prompt["kind"] | "title" | "loading" | "waiting" | "match" | "result" | "standby" | "trouble";

/** How far the match on screen has got. It is `unseen` until its first picture. */
export type MatchProgress = "unseen" | "waiting" | "playing" | "over";

export function screenOf({ activity, menus, prompt, clean }: PageState, progress: MatchProgress): Screen {
  const { kind } = frontOf(activity);
  const menu = menus.at(-1);
  if (prompt) return prompt.kind;
  if (kind === "failed") return "trouble";
  if (kind === "title") return menu ?? "title";
  if (kind === "tv") return menu ?? (progress === "unseen" ? "standby" : "match");
  if (kind === "loading" || progress === "unseen") return "loading";
  if (menu) return menu;
  if (clean || kind === "replay" || progress === "playing") return "match";
  return progress === "waiting" ? "waiting" : "result";
}

export function asideIn(activity: Activity): Aside | undefined {
  return "aside" in activity ? activity.aside : undefined;
}

/** What the screen is about. */
export function frontOf(activity: Activity): Activity {
  return asideIn(activity)?.activity ?? activity;
}

/** A replay is on show that was opened from another screen, so Back leads there and not to the menu. */
export function hasWayBack({ activity, origin }: PageState): boolean {
  return frontOf(activity).kind === "replay" && (origin ?? asideIn(activity)) !== undefined;
}

/** Every session that is open: a room, then its warm-up, then a replay in front of them. */
export function playsIn(activity: Activity): Play[] {
  const play = activity.kind === "failed" ? activity.room : "play" in activity && activity.play;
  const warmUp = activity.kind === "room" && activity.warmUp;
  const aside = asideIn(activity);
  return [play, warmUp, ...(aside ? playsIn(aside.activity) : [])].filter((each) => typeof each === "object");
}

export function shownIn(activity: Activity): Play | undefined {
  return activity.kind === "failed" ? undefined : playsIn(activity).at(-1);
}

/** The room that the page is in, even behind a warm-up or on TV. */
export function roomIn(activity: Activity): OnlinePlay | undefined {
  return playsIn(activity).find((play) => play.kind === "online");
}

/** What is being loaded, or TV, which never stops loading. */
export function planIn(activity: Activity): Plan | undefined {
  return activity.kind === "loading" ? activity.plan : activity.kind === "tv" ? { kind: "tv" } : undefined;
}

/** Nobody is at the keys, so no screen that waits for a press comes up by itself. */
export function isHandsOff({ activity, clean }: PageState): boolean {
  return clean || activity.kind === "tv";
}
