import { NOBODY } from "../../../shared/protocol/event.ts";
import { LEAST_LEAD } from "../../../shared/sim/modes/contest.ts";
import { isolated } from "../../isolated.ts";
import type { SeenEnd } from "../../settings/tab-notes.ts";
import { listOf } from "./formats.ts";

/** How a round or a match ended, and why. */
export interface Verdict {
  readonly headline: string;
  readonly reason: string;
}

/** `events` only add detail: after a late join, a reload or a seek there are none, and the view must suffice. */
export function verdictOf(
  { view, seats }: Pick<SeenEnd, "view" | "seats">,
  events: SeenEnd["events"],
  localSeats: readonly number[],
): Verdict {
  const you = localSeats.length === 1 ? localSeats[0] : undefined;
  const name = (seat: number): string => (seat === you ? "You" : isolated(seats[seat]?.name ?? ""));
  const wins = (seat: number): string => `${name(seat)} ${seat === you ? "win" : "wins"}`;
  const all = [...view.giraffes.keys()];
  const fallen = all.filter((seat) => view.giraffes[seat]!.condition !== "standing");
  const falls = (some: number[]): string =>
    some.map((seat) => `${name(seat)} ${downfall(view, events, seat)}.`).join(" ");
  const taker = events.findLast(({ kind }) => kind === "roundWon")?.actor ?? roundWinnerIn(view);
  const bell = taker === NOBODY ? "Time ran out with poise level." : "Time ran out, so the most poise takes the round.";
  const reason = all.length - fallen.length > 1 ? bell : falls(fallen);

  if (view.phase !== "finished")
    return { headline: taker === NOBODY ? "A drawn round" : `${wins(taker)} the round`, reason };
  const winners = all.filter((seat) => view.giraffes[seat]!.won);
  switch (view.ending) {
    case "affection":
      return { headline: "Affection!", reason: `The bond is full. ${listOf(winners.map(name))} win together.` };
    case "harvest":
      return { headline: "A feast!", reason: "The pair has eaten its fill in time." };
    case "famine":
      return {
        headline: "Still hungry",
        reason: `The pair ate ${view.progress} of the ${view.goal} points that it needed. High leaves count most.`,
      };
    case "graduation":
      return { headline: "You are a giraffe!", reason: "Every lesson is passed. Now go and find a rival." };
    case "victory":
      return {
        headline: `${wins(winners[0]!)}!`,
        reason: winners[0] === taker ? reason : "That was the last round, so the most rounds won takes the match.",
      };
    case "draw":
      return { headline: "A draw", reason: "That was the last round, and nobody leads in rounds won." };
    case "forfeit":
      return {
        headline: winners[0] === undefined ? "Called off" : `${wins(winners[0])}!`,
        reason: falls(fallen.filter((seat) => view.giraffes[seat]!.condition === "forfeited")),
      };
    default:
      return { headline: "Called off", reason: "The match stopped before anybody had won." };
  }
}

/** The last one standing, or the one with the most poise. NOBODY while that is shared. */
function roundWinnerIn({ giraffes }: SeenEnd["view"]): number {
  const standing = giraffes.filter(({ condition }) => condition === "standing");
  const [first, second] = standing.toSorted((a, b) => b.poise - a.poise);
  return first && (!second || first.poise - second.poise >= LEAST_LEAD) ? giraffes.indexOf(first) : NOBODY;
}

function downfall(view: SeenEnd["view"], events: SeenEnd["events"], seat: number): string {
  const { condition } = view.giraffes[seat]!;
  if (condition === "forfeited") return "left the match and forfeited";
  if (condition === "knockedOut") return "took one perfect blow to the head";
  const keptAway = events.some(({ kind, actor, target }) => kind === "yield" && actor === seat && target === NOBODY);
  return keptAway ? "kept away and ran out of poise" : "ran out of poise";
}
