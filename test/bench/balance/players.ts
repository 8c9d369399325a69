import { createBot, scriptedBot, type Behaviour, type Bot } from "../../../shared/bots/bot.ts";
import { fight } from "../../../shared/bots/fighter.ts";
import { eat, leavesAt, nearestBranch, reachFor } from "../../../shared/bots/forage.ts";
import { chance, until, type Mind } from "../../../shared/bots/mind.ts";
import { aim, bringMouthTo, face, holdStance, range, walkUpTo } from "../../../shared/bots/moves.ts";
import { SKILLS } from "../../../shared/bots/skill.ts";
import { nextBetween } from "../../../shared/math/random.ts";
import { vec3 } from "../../../shared/math/vector.ts";
import { BOT_LEVELS, type MatchSetup } from "../../../shared/protocol/setup.ts";
import { BODY, HEAD } from "../../../shared/protocol/stage.ts";

const CLOSE = 1.7;
const rivalBody = (mind: Mind) => mind.other.skeleton[BODY]!.position;

function* flail(mind: Mind, seconds: number, move: () => void) {
  for (const side of [1, -1]) yield* until(seconds, () => (move(), aim(mind, side * 0.85, -0.5)));
}

/** What people try before they learn the game. Each gets a `hard` bot's reactions and hands. */
export const CHEAP_STRATEGIES: Record<string, Behaviour> = {
  *"stand still"() {
    for (;;) yield;
  },
  *"mash at random"(mind) {
    const pick = () => Math.round(nextBetween(mind.random, -1.5, 1.5));
    for (;;) {
      aim(mind, pick(), pick());
      mind.wish.tongue = chance(mind, 0.7) ? "in" : chance(mind, 0.5) ? "lick" : "grip";
      const [drive, turn] = [pick(), pick()];
      yield* until(nextBetween(mind.random, 0.1, 0.5), () => {
        if (range(mind) > CLOSE + 0.5) holdStance(mind, CLOSE);
        else Object.assign(mind.wish, { drive, turn });
      });
    }
  },
  *"whirl the neck"(mind) {
    for (let angle = 0; ; angle += 0.22) {
      holdStance(mind, CLOSE);
      aim(mind, Math.cos(angle), Math.sin(angle));
      yield;
    }
  },
  *"wiggle up close"(mind) {
    for (;;) yield* flail(mind, 0.35, () => holdStance(mind, CLOSE - 0.2));
  },
  *"repeat one swing"(mind) {
    for (;;) {
      yield* until(1.6, () => (holdStance(mind, CLOSE), aim(mind, 0.85, -0.3)));
      yield* until(0.6, () => aim(mind, -0.7, -0.7));
    }
  },
  *ram(mind) {
    for (;;) {
      walkUpTo(mind, rivalBody(mind), 0);
      aim(mind, 0, -0.5);
      yield;
    }
  },
  *"run away"(mind) {
    for (;;) {
      const { x, z } = mind.me.skeleton[BODY]!.position;
      const rival = rivalBody(mind);
      const ahead = Math.atan2(x, z) + (rival.x * z - rival.z * x > 0 ? -0.7 : 0.7);
      face(mind, vec3(Math.sin(ahead) * 6, 0, Math.cos(ahead) * 6));
      mind.wish.drive = 1;
      yield;
    }
  },
  *"camp at a tree"(mind) {
    const branch = nearestBranch(mind, "low");
    for (;;) {
      yield* until(6, () => (reachFor(mind, leavesAt(mind, branch), "lick"), range(mind) < CLOSE + 0.8));
      if (mind.me.view.stamina < 0.5) yield* eat(mind, branch, () => mind.me.view.stamina > 0.8, 2);
      mind.wish.tongue = "in";
      mind.wish.drive = 0;
      if (range(mind) < CLOSE + 0.8) yield* flail(mind, 1.2, () => face(mind, rivalBody(mind)));
    }
  },
  *"only grip"(mind) {
    for (;;) {
      holdStance(mind, CLOSE + 0.6);
      bringMouthTo(mind, mind.other.skeleton[HEAD]!.position);
      mind.wish.tongue = "grip";
      yield;
    }
  },
};

export const TONGUELESS = "hard, no tongue";

/** A level, a cheap strategy or TONGUELESS, by name. */
export function createPlayer(name: string, seat: number, setup: MatchSetup): Bot {
  const level = BOT_LEVELS.find((known) => known === name);
  if (level) return createBot(level, seat, setup);
  if (name !== TONGUELESS) return scriptedBot(CHEAP_STRATEGIES[name]!, SKILLS.hard, seat, setup);
  // It knows that it has no tongue, so it wastes no time trying to use one.
  const bot = scriptedBot(fight, { ...SKILLS.hard, cheek: 0 }, seat, setup);
  return { intent: (view) => ({ ...bot.intent(view), tongueReach: 0, grip: 0 }) };
}
