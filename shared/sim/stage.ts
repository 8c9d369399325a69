import type { MatchSetup } from "../protocol/setup.ts";
import type { Stage } from "../protocol/stage.ts";
import { buildArena } from "./arena.ts";
import { modeOf } from "./modes/modes.ts";
import { buildRig } from "./rig.ts";
import { resolveTuning } from "./tuning.ts";

/** A match's measurements. Needs no physics engine, so spectators can call it. */
export function buildStage(setup: MatchSetup): Stage {
  const tuning = resolveTuning(setup.tuning);
  return { rig: buildRig(tuning), arena: buildArena(modeOf(setup.mode), tuning) };
}
