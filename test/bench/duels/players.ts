import { createBot, type Bot } from "../../../shared/bots/bot.ts";
import { SKILLS, type Move } from "../../../shared/bots/skill.ts";
import { clampIntent } from "../../../shared/protocol/intent.ts";
import { BOT_LEVELS, type MatchSetup } from "../../../shared/protocol/setup.ts";
import { buildStage } from "../../../shared/sim/stage.ts";
import { playLoop, type Loop, type Policy } from "./loop.ts";
import { NEWCOMERS, withHumanHands } from "./people.ts";

/** A bot's level or a newcomer by name; a `hard` bot that never tries one move; or a loop. */
export type Player = string | { readonly without: Move } | Loop;

export function createPlayer(player: Player, seat: number, setup: MatchSetup): Bot {
  const seed = setup.seed * 2 + seat;
  if (typeof player === "string") {
    const level = BOT_LEVELS.find((known) => known === player);
    return level ? createBot(level, seat, setup) : asBot(NEWCOMERS[player]!(seat, seed));
  }
  if ("without" in player) return createBot({ ...SKILLS.hard, barred: [player.without] }, seat, setup);
  const policy = playLoop(player, seat, buildStage(setup));
  return asBot(player.hands === "human" ? withHumanHands(policy, seed) : policy);
}

function asBot(policy: Policy): Bot {
  return { intent: (view) => clampIntent(policy(view)) };
}
