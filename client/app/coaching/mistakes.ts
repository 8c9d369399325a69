/** What a fighter got wrong over a whole match, and which of it cost the most. */
import { judgeBlow, worthOf, type WeakCause } from "../../../shared/protocol/blow.ts";
import { NOBODY, type MatchEvent } from "../../../shared/protocol/event.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import type { Tally } from "../../../shared/protocol/giraffe-fields.ts";
import { numbersOf, swingRangeOf, rivalOf, wasSwung, type Situation } from "../../situation.ts";

type Mistake =
  | WeakCause
  | "blocked"
  | "outOfReach"
  | "missed"
  | "dodged"
  | "unguarded"
  | "caughtOpen"
  | "guardBroken"
  | "exhausted"
  | "knockedOut"
  | "keptAway";

/** How often each was made, and roughly the poise that it lost or failed to take. */
export type Mistakes = Map<Mistake, { count: number; cost: number }>;

/** The one thing to tell a fighter after a match. `count` is how often it happened. */
export interface Review {
  readonly point: Mistake | "neverSwung" | "neverGrabbed" | "clean";
  readonly count: number;
}

/** Some blows are unavoidable, so an unguarded one counts for only this share of its damage. */
const AVOIDABLE = 0.5;
/** A blow with no wind-up is often a mere brush, so it counts for this share of a wasted swing. */
const WIGGLE = 0.5;
/** A winner's mistakes that cost less than this share of full poise in the whole match are not reported. */
const TRIFLING = 0.35;

export function noteMistakes(mistakes: Mistakes, frame: Situation & Pick<Frame, "events">, seat: number): void {
  for (let index = 0; index < frame.events.length; index++) {
    const event = frame.events[index]!;
    const found = event.actor === seat ? madeBy(event, frame) : event.target === seat ? sufferedIn(event) : undefined;
    if (!found) continue;
    const { count, cost } = mistakes.get(found[0]) ?? { count: 0, cost: 0 };
    mistakes.set(found[0], { count: count + 1, cost: cost + found[1] });
  }
}

type Found = readonly [Mistake, cost: number] | undefined;

function madeBy(event: MatchEvent, situation: Situation & Pick<Frame, "events">): Found {
  const { kind, actor, target, part, factors } = event;
  const swing = numbersOf(situation.setup).tuning.blowDamage;
  if (kind === "block") return wasSwung(event) ? ["blocked", swing] : undefined;
  if (kind === "exhausted") return ["exhausted", swing];
  if (kind === "yield" && target === NOBODY) return ["keptAway", 1];
  if (kind === "miss") {
    if (situation.events.some((other) => other.kind === "dodge" && other.target === actor)) return ["dodged", swing];
    const rival = rivalOf(situation.view, actor);
    return [rival !== NOBODY && swingRangeOf(situation, actor, rival) === "tooFar" ? "outOfReach" : "missed", swing];
  }
  const verdict = kind === "blow" && factors && judgeBlow(factors, part);
  if (!verdict || verdict.grade !== "weak") return undefined;
  return [verdict.cause, swing * (1 - worthOf(factors)) * (verdict.cause === "notWoundUp" ? WIGGLE : 1)];
}

function sufferedIn(event: MatchEvent): Found {
  const { kind, amount, factors } = event;
  if (kind === "knockOut") return ["knockedOut", 1];
  if (kind === "guardBroken") return ["guardBroken", amount];
  if (kind !== "blow" || !wasSwung(event)) return undefined;
  return factors && factors.defence > 1 ? ["caughtOpen", amount * AVOIDABLE] : ["unguarded", amount * AVOIDABLE];
}

/** Undefined when there is no data: a win without a swing, or a loss that the page did not see. */
export function reviewOf(mistakes: Mistakes, { tally, won }: { tally: Tally; won: boolean }): Review | undefined {
  const swung =
    tally.blows > 0 || (["blocked", "outOfReach", "missed", "dodged"] as const).some((each) => mistakes.has(each));
  if (!swung && !mistakes.has("keptAway")) return won ? undefined : { point: "neverSwung", count: 0 };
  const [worst] = [...mistakes].toSorted(([, a], [, b]) => b.cost - a.cost);
  if (worst && (worst[1].cost >= TRIFLING || !won)) return { point: worst[0], count: worst[1].count };
  if (!won) return undefined;
  return tally.holds === 0 ? { point: "neverGrabbed", count: 0 } : { point: "clean", count: tally.blows };
}
