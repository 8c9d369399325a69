import { hypot } from "../math/scalar.ts";
import { axis, FULL, relaxedIntent, type Intent } from "../protocol/intent.ts";
import type { BotLevel, MatchSetup, Mode } from "../protocol/setup.ts";
import { TICK_SECONDS } from "../protocol/tick.ts";
import type { MatchView } from "../protocol/view.ts";
import { browse } from "./browser.ts";
import { fight } from "./fighter.ts";
import { createMind, perceive, relaxedWish, THOUGHT_TICKS, type Mind, type Script } from "./mind.ts";
import { partner } from "./partner.ts";
import { SKILLS, type Skill } from "./skill.ts";

/** A source of intents that sees only what a spectator sees. */
export interface Bot {
  /** Call once a tick. The answer is a new object. */
  intent(view: MatchView): Intent;
}

export type Behaviour = (mind: Mind) => Script;

const BEHAVIOURS: Readonly<Record<Mode, Behaviour>> = { duel: fight, brawl: fight, browse, tutorial: partner };

/** The same level, seat and setup, shown the same views, give the same intents. */
export function createBot(level: BotLevel, seat: number, setup: MatchSetup): Bot {
  return scriptedBot(BEHAVIOURS[setup.mode], SKILLS[level], seat, setup);
}

/** Runs a behaviour afresh in each round, and moves a hand toward what it wishes. */
export function scriptedBot(behaviour: Behaviour, skill: Skill, seat: number, setup: MatchSetup): Bot {
  const mind = createMind(skill, seat, setup);
  const { wish } = mind;
  const hand = { x: 0, y: 0 };
  let script: Script | undefined;
  let ticks = 0;

  function think(view: MatchView): void {
    perceive(mind, view);
    if (view.phase === "fighting" && mind.me.view.condition === "standing") {
      (script ??= behaviour(mind)).next();
    } else {
      script = undefined;
      Object.assign(wish, relaxedWish(), { haste: 0.3 });
    }
  }

  return {
    intent(view: MatchView): Intent {
      if (ticks++ % THOUGHT_TICKS === 0) think(view);
      const stride = skill.handSpeed * wish.haste * TICK_SECONDS;
      const share = stride / Math.max(stride, hypot(wish.aimX - hand.x, wish.aimY - hand.y));
      hand.x += (wish.aimX - hand.x) * share;
      hand.y += (wish.aimY - hand.y) * share;
      const intent = relaxedIntent();
      intent.drive = axis(wish.drive);
      intent.turn = axis(wish.turn);
      intent.aimX = axis(hand.x);
      intent.aimY = axis(hand.y);
      intent.tongueReach = wish.tongue === "in" ? 0 : FULL;
      intent.grip = Number(wish.tongue === "grip");
      return intent;
    },
  };
}
