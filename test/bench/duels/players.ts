import { createBot, type Bot } from "../../../shared/bots/bot.ts";
import { hard } from "../../../shared/bots/levels.ts";
import { BOT_IDS } from "../../../shared/bots/registry.ts";
import type { Move } from "../../../shared/bots/skill.ts";
import { botController, type SeatController } from "../../../shared/netcode/driver.ts";
import { InputBuffer } from "../../../shared/netcode/input-buffer.ts";
import { clampIntent } from "../../../shared/protocol/intent.ts";
import type { MatchSetup } from "../../../shared/protocol/setup.ts";
import { buildStage } from "../../../shared/sim/stage.ts";
import { playLoop, type Loop, type Policy } from "./loop.ts";
import { NEWCOMERS, withHumanHands } from "./people.ts";

/** A bot or a newcomer by name; a `hard` bot that never tries one move; or a loop. */
export type Player = string | { readonly without: Move } | Loop;

/** As in the page, where a bot has an input delay and a person has none. */
export function createPlayer(player: Player, seat: number, setup: MatchSetup): SeatController {
  const seed = setup.seed * 2 + seat;
  if (typeof player === "string") {
    return BOT_IDS.includes(player) ? asBot(createBot(player, seat, setup)) : asPerson(NEWCOMERS[player]!(seat, seed));
  }
  if ("without" in player) {
    return asBot(createBot({ ...hard, skill: { ...hard.skill, barred: [player.without] } }, seat, setup));
  }
  const policy = playLoop(player, seat, buildStage(setup));
  return asPerson(player.hands === "human" ? withHumanHands(policy, seed) : policy);
}

function asBot(bot: Bot): SeatController {
  return botController(bot, new InputBuffer());
}

function asPerson(policy: Policy): SeatController {
  return ({ view }) => clampIntent(policy(view));
}
