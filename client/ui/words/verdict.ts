import { NOBODY, type MatchEvent } from "../../../shared/protocol/event.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import type { MatchView } from "../../../shared/protocol/view.ts";
import { seatAheadIn } from "../../app/display/readout.ts";
import { isolated } from "../../isolated.ts";
import { listOf } from "./formats.ts";

/** How a round or a match ended, and why. */
export interface Verdict {
  readonly headline: string;
  readonly reason: string;
}

/** `events` only add detail: after a late join, a reload or a seek there are none, and the view must suffice. */
export function verdictOf(
  { view, seats }: Pick<Frame, "view" | "seats">,
  events: readonly MatchEvent[],
  localSeats: readonly number[],
): Verdict {
  const you = localSeats.length === 1 ? localSeats[0] : undefined;
  const name = (seat: number): string => (seat === you ? "You" : isolated(seats[seat]?.name ?? ""));
  const wins = (seat: number): string => `${name(seat)} ${seat === you ? "win" : "wins"}`;
  const all = [...view.giraffes.keys()];
  const fallen = all.filter((seat) => view.giraffes[seat]!.condition !== "standing");
  const reason =
    all.length - fallen.length > 1
      ? "Time ran out, so the most poise takes the round."
      : fallen.map((seat) => `${name(seat)} ${downfall(view, events, seat)}.`).join(" ");

  if (view.phase !== "finished") {
    const winner = events.findLast(({ kind }) => kind === "roundWon")?.actor ?? seatAheadIn(view);
    return { headline: winner === NOBODY ? "A drawn round" : `${wins(winner)} the round`, reason };
  }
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
    default:
      if (winners[0] !== undefined) return { headline: `${wins(winners[0])}!`, reason };
      return { headline: view.ending === "draw" ? "A draw" : "Called off", reason };
  }
}

function downfall(view: MatchView, events: readonly MatchEvent[], seat: number): string {
  const { condition } = view.giraffes[seat]!;
  if (condition === "forfeited") return "left the match and forfeited";
  if (condition === "knockedOut") return "took one perfect blow to the head";
  const keptAway = events.some(({ kind, actor, target }) => kind === "yield" && actor === seat && target === NOBODY);
  return keptAway ? "kept away and ran out of poise" : "ran out of poise";
}
