import { toLocal, toWorld } from "../math/transform.ts";
import { length, subtract, vec3 } from "../math/vector.ts";
import { NOBODY } from "../protocol/event.ts";
import { FIRST_TONGUE_LINK, HEAD } from "../protocol/stage.ts";
import { until, type Mind, type Script } from "./mind.ts";
import { bringMouthTo, holdStance } from "./moves.ts";

/** What a fighting bot does with its tongue. An eye lick sets up a swing, and so does a hold that is not torn off. */
export type Trick = "lick" | "grip";

/** How far beyond the tongue's reach, in metres, a quick lunge still gets there. */
const LUNGE = 0.15;
const LICKING_RANGE = 2.5;

/** The trick that is on offer right now, among those whose tick in `notBefore` has come. */
export function chooseTrick(mind: Mind, notBefore: Readonly<Record<Trick, number>>): Trick | undefined {
  const { view, me, other, tuning } = mind;
  const ready = (trick: Trick): boolean => view.tick >= notBefore[trick];
  if (other.view.blindness > 0 || !(ready("lick") || ready("grip"))) return undefined;
  const toFace = toWorld(vec3(), other.skeleton[HEAD]!, vec3(0, 0.1, 0.2));
  subtract(toFace, toLocal(toFace, me.skeleton[HEAD]!, toFace), mind.stage.rig.bones[FIRST_TONGUE_LINK]!.anchor);
  const metres = length(toFace);
  if (metres > tuning.tongueLength + tuning.tongueStretch + LUNGE || toFace.z < 0) return undefined;
  if (ready("lick")) return "lick";
  // A giraffe with its wits and its wind about it would only tear free.
  return other.view.dizziness === 0 && other.view.stamina < me.view.stamina ? "grip" : undefined;
}

/** How long the rules make a giraffe wait after a trick that worked. */
export function restSeconds({ tuning }: Mind, trick: Trick): number {
  return trick === "lick" ? tuning.blinkSeconds : tuning.holdRestSeconds;
}

/** Lunges with the tongue, and tells whether it caught anything. */
export function* useTongue(mind: Mind, trick: Trick): Script<boolean> {
  const { me, other, wish } = mind;
  const { licks } = me.view.tally;
  wish.tongue = trick;
  const caught = yield* until(0.3, () => {
    holdStance(mind, LICKING_RANGE);
    bringMouthTo(mind, other.skeleton[HEAD]!.position);
    return me.view.heldSeat !== NOBODY || me.view.tally.licks > licks;
  });
  if (caught) yield* until(3, () => me.view.heldSeat === NOBODY);
  wish.tongue = "in";
  return caught;
}
