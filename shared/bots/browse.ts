import { NOBODY } from "../protocol/event.ts";
import { BODY } from "../protocol/stage.ts";
import { eat, leavesAt, metresTo, nearestBranch, reachFor } from "./forage.ts";
import { until, type Mind, type Script } from "./mind.ts";
import { aim } from "./moves.ts";
import { isTongueOut } from "./reading.ts";

/** A partner within this many metres of a high branch is taken to have come for it. */
const AT_THE_TREE = 5;

/** Plays `browse`: eats what its partner pulls down, pulls for a partner who waits, and otherwise eats low leaves. */
export function* browse(mind: Mind): Script {
  const { other } = mind;
  const partnerHolds = (): boolean =>
    other.view.heldBranch !== NOBODY && mind.view.branches[other.view.heldBranch]!.leaves > 0;
  for (;;) {
    const high = nearestBranch(mind, "high", leader(mind));
    const low = nearestBranch(mind, "low");
    if (partnerHolds()) yield* eat(mind, other.view.heldBranch, () => !partnerHolds());
    else if (high !== NOBODY && (low === NOBODY || !isNearer(mind, low, high))) yield* share(mind, high, partnerHolds);
    else if (low !== NOBODY) yield* eat(mind, low, partnerHolds);
    yield* until(0.3, () => aim(mind, 0, 0));
    if (metresTo(mind, other.skeleton[BODY]!.position) < 2.4) yield* until(0.5, () => void (mind.wish.drive = -1));
  }
}

/** Both partners must pick the same tree, so both measure from the lower seat. */
function leader({ me, other }: Mind): Mind["me"] {
  return me.seat < other.seat ? me : other;
}

function isNearer(mind: Mind, low: number, high: number): boolean {
  return metresTo(mind, leavesAt(mind, low)) + 1 < metresTo(mind, leavesAt(mind, high));
}

/** Whoever is better placed for the twig pulls; the other waits under the leaves. */
function* share(mind: Mind, branch: number, partnerHolds: () => boolean): Script {
  const { me, other } = mind;
  const { twig, leaves } = mind.stage.arena.branches[branch]!;
  const lean = (giraffe: Mind["me"]): number => metresTo(mind, twig!, giraffe) - metresTo(mind, leaves, giraffe);
  const bare = (): boolean => mind.view.branches[branch]!.leaves === 0;
  const partnerNear = (): boolean => metresTo(mind, leaves, other) < AT_THE_TREE;
  // A partner who has stood by without pulling is waiting to be fed.
  if (lean(other) < lean(me)) {
    yield* eat(mind, branch, partnerHolds, 7);
    if (partnerHolds() || bare()) return;
  }
  const beaten = (): boolean => isTongueOut(other) && metresTo(mind, twig!, other) < metresTo(mind, twig!);
  yield* until(8, () => {
    reachFor(mind, twig!, "grip");
    return me.view.heldBranch === branch || partnerHolds() || beaten();
  });
  if (me.view.heldBranch === branch) {
    yield* until(14, () => {
      mind.wish.drive = mind.wish.turn = 0;
      aim(mind, 0, partnerNear() ? -0.65 : -0.3, 0.15);
      return bare() || me.view.heldBranch !== branch;
    });
  }
  mind.wish.tongue = "in";
}
