/**
 * What a bot has learnt of its rival. For each thing that the rival may be doing it has several answers, and remembers
 * how each has paid lately. So it knows no strategy by name, and stops whatever is being punished.
 */
import { recordOf } from "../protocol/giraffe-fields.ts";
import type { GiraffeView } from "../protocol/view.ts";

/** What the rival is doing when the bot must choose. */
export type RivalAction = "winding" | "windingCannotGrab" | "guarding" | "reaching" | "idle";
export type Answer = "swing" | "lateSwing" | "chop" | "block" | "dodge" | "lick" | "grab" | "snack";

/** What it expects of each answer against a stranger, in poise won less poise lost. */
const EXPECTED: Readonly<Record<RivalAction, Partial<Record<Answer, number>>>> = {
  winding: { block: 0.12, dodge: 0.04, lick: 0.05, chop: 0.09, swing: 0.1, grab: 0 },
  windingCannotGrab: { block: 0.16, swing: 0.1, chop: 0.09, lick: 0.03, dodge: 0.03 },
  guarding: { snack: 0.12, grab: 0.1, swing: 0.04, dodge: 0 },
  reaching: { swing: 0.08, chop: 0.08, dodge: 0.03, grab: 0, lick: 0 },
  idle: { snack: 0.12, swing: 0.08, lateSwing: 0.07, lick: 0.07, chop: 0.06, block: 0, dodge: 0 },
};

export interface Experience {
  readonly payoffs: Record<RivalAction, Partial<Record<Answer, number>>>;
  /** The last answer. It shares in what the next one pays, having led to it. */
  last: { readonly action: RivalAction; readonly answer: Answer } | undefined;
  /** For how long the rival has been winding up, and how long it took over each of its last few swings, in seconds. */
  woundSeconds: number;
  throwSeconds: number[];
  /** How many more throws it aims at what cannot move out of the way, having missed. */
  sureThrows: number;
  /** The side of the guard that last stopped its swing, or 0; and how many blocks the rival had made by then. */
  blockedBy: number;
  blocksSeen: number;
  /** The tick from which the rival's eye is worth another lick. */
  lickFromTick: number;
  /** Whether it returns a caress. Undefined until it is first offered one. */
  trusting: boolean | undefined;
}

export function createExperience(): Experience {
  return {
    payoffs: recordOf(Object.keys(EXPECTED) as RivalAction[], (action) => ({ ...EXPECTED[action] })),
    last: undefined,
    woundSeconds: 0,
    throwSeconds: [0.7],
    sureThrows: 0,
    blockedBy: 0,
    blocksSeen: 0,
    lickFromTick: 0,
    trusting: undefined,
  };
}

/** The answer that has paid best, of those that are possible, after `whim` has been added to each. */
export function bestAnswer(
  { payoffs }: Experience,
  action: RivalAction,
  isPossible: (answer: Answer) => boolean,
  whim: () => number,
): Answer | undefined {
  let best: Answer | undefined;
  let most = -Infinity;
  for (const [answer, payoff] of Object.entries(payoffs[action]) as [Answer, number][]) {
    const appeal = payoff + whim();
    if (appeal > most && isPossible(answer)) [best, most] = [answer, appeal];
  }
  return best;
}

/** The share of a payoff that the answer before is credited with. */
const LEAD_UP = 0.3;
/** How far an answer that was not tried drifts back to what is expected of it, so that bad luck is forgiven. */
const FORGIVING = 0.06;
const SWINGS_REMEMBERED = 3;

/** Moves what it expects of an answer `rate` of the way to what that paid. */
export function learn(experience: Experience, action: RivalAction, answer: Answer, payoff: number, rate: number): void {
  const { payoffs, last } = experience;
  const move = (where: RivalAction, what: Answer, by: number): void => void (payoffs[where][what]! += by * rate);
  for (const [other, expected] of Object.entries(EXPECTED[action]) as [Answer, number][]) {
    if (other !== answer) payoffs[action][other]! += (expected - payoffs[action][other]!) * FORGIVING;
  }
  move(action, answer, payoff - payoffs[action][answer]!);
  if (last) move(last.action, last.answer, payoff * LEAD_UP);
  experience.last = { action, answer };
}

/** Times the rival's wind-ups. Call it on every thought, `seconds` apart. */
export function timeWindUp(experience: Experience, { windUp, swinging }: GiraffeView, seconds: number): void {
  // A wind-up that ended unthrown says only that the rival can wait that long.
  const telling = swinging || (windUp === 0 && secondsToThrow(experience) < 0);
  if (telling && experience.woundSeconds > 0) {
    experience.throwSeconds = [...experience.throwSeconds, experience.woundSeconds].slice(-SWINGS_REMEMBERED);
  }
  experience.woundSeconds = windUp > 0 ? experience.woundSeconds + seconds : 0;
}

export function noteBlock(experience: Experience, { tally, guard }: GiraffeView): void {
  if (tally.blocks > experience.blocksSeen) experience.blockedBy = guard;
  experience.blocksSeen = tally.blocks;
}

/** For how much longer than ever lately the rival has held its wind-up, in seconds. */
export function secondsOverdue({ woundSeconds, throwSeconds }: Experience): number {
  return woundSeconds - Math.max(...throwSeconds);
}

/** By the rival's habit, the seconds from what was last seen of it until it may throw. */
export function secondsToThrow({ woundSeconds, throwSeconds }: Experience): number {
  return Math.min(...throwSeconds) - woundSeconds;
}
