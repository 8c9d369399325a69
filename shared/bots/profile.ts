import type { Mind, Script } from "./mind.ts";
import type { Skill } from "./skill.ts";

/** One bot, as the menus show it and as it plays. */
export interface BotProfile {
  readonly name: string;
  /** One sentence. */
  readonly description: string;
  readonly face: "calm" | "cross" | "happy" | "dazed";
  readonly skill: Skill;
  /** Its own way to fight, in place of the usual one. In other modes it plays as every bot does. */
  readonly fight?: (mind: Mind) => Script;
}
