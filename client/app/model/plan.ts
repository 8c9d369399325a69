import { EASIEST_BOT } from "../../../shared/bots/registry.ts";
import type { CreateRequest } from "../../../shared/protocol/api.ts";
import type { BotId, Drill, MatchSetup } from "../../../shared/protocol/setup.ts";

export interface LocalPlan extends Pick<MatchSetup, "mode" | "seats"> {
  readonly kind: "local";
  readonly tuning?: MatchSetup["tuning"];
  /** One for each player. With none, one player uses any device. */
  readonly controllerIds?: readonly string[] | undefined;
  /** The partner's first, in practice. */
  readonly drill?: Drill;
}

export type OnlinePlan =
  /** `rival` is the room of a waiter whom the player has chosen to fight. */
  | { readonly kind: "quickMatch"; readonly rival?: string }
  | { readonly kind: "create"; readonly request: CreateRequest }
  | { readonly kind: "join" | "watch"; readonly id: string };

export interface ReplayPlan {
  readonly kind: "replay";
  /** A replay's id on the server, or its file. */
  readonly source: string | Blob;
  readonly seconds?: number | undefined;
}

/** What the player has asked the page to show. Trying again is starting the same plan. */
export type Plan = LocalPlan | OnlinePlan | ReplayPlan | { readonly kind: "tv" };

const WITH_PARTNER = ["human", `bot:${EASIEST_BOT}`] as const;

export const TUTORIAL: LocalPlan = { kind: "local", mode: "tutorial", seats: WITH_PARTNER };

export function practice(drill: Drill): LocalPlan {
  return { kind: "local", mode: "practice", seats: WITH_PARTNER, drill };
}

export function duelWith(bot: BotId): LocalPlan {
  return { kind: "local", mode: "duel", seats: ["human", `bot:${bot}`] };
}
