/**
 * What a bot has learnt of its rival. For each thing that the rival may be doing it has several answers, and remembers
 * how each has paid lately. So it knows no strategy by name, and stops whatever is being punished.
 */

/** What the rival is doing when the bot must choose. */
export type Situation = "winding" | "guarding" | "reaching" | "idle";
export type Answer = "swing" | "chop" | "block" | "dodge" | "lick" | "grab";

/** What it expects of each answer against a stranger, in poise won less poise lost. */
const EXPECTED: Readonly<Record<Situation, Partial<Record<Answer, number>>>> = {
  winding: { block: 0.09, dodge: 0.04, lick: 0.03, chop: 0.02, swing: 0.02, grab: 0 },
  guarding: { grab: 0.1, swing: 0.04, dodge: 0 },
  reaching: { swing: 0.08, chop: 0.08, dodge: 0.03, grab: 0, lick: 0 },
  idle: { swing: 0.08, lick: 0.07, chop: 0.06, block: 0, dodge: 0 },
};

export interface Experience {
  readonly payoffs: Record<Situation, Partial<Record<Answer, number>>>;
  /** How much nearer than usual it stands to swing, in metres: it steps in after a miss. */
  crowding: number;
  /** The tick from which the rival's eye is worth another lick. */
  lickFromTick: number;
  /** Whether it returns a caress. Undefined until it is first offered one. */
  trusting: boolean | undefined;
}

export function createExperience(): Experience {
  const { winding, guarding, reaching, idle } = EXPECTED;
  return {
    payoffs: { winding: { ...winding }, guarding: { ...guarding }, reaching: { ...reaching }, idle: { ...idle } },
    crowding: 0,
    lickFromTick: 0,
    trusting: undefined,
  };
}

/** The answer that has paid best, of those that are possible, after `whim` has been added to each. */
export function bestAnswer(
  { payoffs }: Experience,
  situation: Situation,
  isPossible: (answer: Answer) => boolean,
  whim: () => number,
): Answer {
  let best: Answer = "swing";
  let most = -Infinity;
  for (const [answer, payoff] of Object.entries(payoffs[situation]) as [Answer, number][]) {
    const appeal = payoff + whim();
    if (appeal > most && isPossible(answer)) [best, most] = [answer, appeal];
  }
  return best;
}

/** Moves what it expects of an answer `rate` of the way to what that has just paid. */
export function learn(
  { payoffs }: Experience,
  situation: Situation,
  answer: Answer,
  payoff: number,
  rate: number,
): void {
  const expected = payoffs[situation][answer] ?? 0;
  payoffs[situation][answer] = expected + (payoff - expected) * rate;
}
