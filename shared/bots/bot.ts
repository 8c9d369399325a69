import { approach, hypot } from "../math/scalar.ts";
import { axis, FULL, relaxedIntent, type Intent } from "../protocol/intent.ts";
import type { BotId, Drill, MatchSetup } from "../protocol/setup.ts";
import { TICK_SECONDS } from "../protocol/tick.ts";
import type { MatchView } from "../protocol/view.ts";
import { modeOf } from "../sim/modes/modes.ts";
import { browse } from "./browse.ts";
import { fight } from "./fight.ts";
import { createMind, perceive, relaxedWish, THOUGHT_TICKS, type Script, type Wish } from "./mind.ts";
import { practise, teach } from "./partner.ts";
import type { BotProfile } from "./profile.ts";
import { botOf } from "./registry.ts";

/** A source of intents that sees only what a spectator sees. */
export interface Bot {
  /** Call once a tick. The answer is a new object. */
  intent(view: MatchView): Intent;
}

const TONGUE_REACH: Readonly<Record<Wish["tongue"], number>> = { in: 0, flick: axis(0.1), lick: FULL, grip: FULL };
/** The vertebrae that follow the second aim while a bot rears the top of its neck. */
const TOP_OF_NECK = 0b111_0000;

/**
 * The same bot, seat and setup, shown the same views, give the same intents. As a practice partner it asks `drill`
 * what to do.
 */
export function createBot(
  bot: BotId | BotProfile,
  seat: number,
  setup: MatchSetup,
  drill: () => Drill = () => "stand",
): Bot {
  const { skill, fight: ownFight = fight } = typeof bot === "string" ? botOf(bot) : bot;
  const behaviour = { fight: ownFight, browse, teach, practise }[modeOf(setup.mode).botScript];
  const mind = createMind(skill, seat, setup, drill);
  const { wish } = mind;
  const hand = { x: 0, y: 0, rear: 0, headX: 0, headY: 0 };
  let script: Script | undefined;
  let ticks = 0;

  /** Each round runs the behaviour afresh. */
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
      hand.rear = approach(hand.rear, wish.rear, stride);
      hand.headX = approach(hand.headX, wish.headX, stride);
      hand.headY = approach(hand.headY, wish.headY, stride);
      const intent = relaxedIntent();
      intent.drive = axis(wish.drive);
      intent.turn = axis(wish.turn);
      intent.aimX = axis(hand.x);
      intent.aimY = axis(hand.y);
      if (hand.rear !== 0) {
        intent.secondAimMask = TOP_OF_NECK;
        intent.secondAimX = intent.aimX;
        intent.secondAimY = axis(hand.y + hand.rear);
      }
      intent.tongueX = axis(hand.headX);
      intent.tongueY = axis(hand.headY);
      intent.tongueReach = TONGUE_REACH[wish.tongue];
      intent.grip = Number(wish.tongue === "grip");
      return intent;
    },
  };
}
