import type { Frame } from "../../shared/protocol/frame.ts";
import { axis, relaxedIntent } from "../../shared/protocol/intent.ts";
import { POSE_HEADING, POSE_X, POSE_Z } from "../../shared/protocol/pose.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { TICK_MS } from "../../shared/protocol/tick.ts";
import { createView } from "../../shared/protocol/view.ts";
import { aimPose } from "../../shared/sim/aim.ts";
import { buildStage } from "../../shared/sim/stage.ts";
import { resolveTuning } from "../../shared/sim/tuning.ts";
import type { Session } from "../session/session.ts";

/** Two giraffes that size each other up behind the menus. It is animation, so it needs no physics engine. */
export function startAttract(): Session {
  const setup: MatchSetup = { mode: "duel", seats: ["bot:easy", "bot:easy"], seed: 0, tuning: {} };
  const stage = buildStage(setup);
  const tuning = resolveTuning(setup.tuning);
  const view = createView(2, stage.arena.branches.length);
  view.branches.forEach((branch, index) => (branch.leaves = stage.arena.branches[index]!.maxLeaves));
  const frame: Frame = { setup, stage, view, seats: [], events: [] };
  const intent = relaxedIntent();
  return {
    localSeats: [],
    frame(nowMs): Frame {
      view.tick = nowMs / TICK_MS;
      view.giraffes.forEach(({ pose }, seat) => {
        const side = seat * 2 - 1;
        pose[POSE_X] = side * 2.8;
        pose[POSE_Z] = 0;
        pose[POSE_HEADING] = (-side * Math.PI) / 2;
        intent.aimX = axis(0.4 * Math.sin(nowMs / 1300));
        aimPose(pose, intent, tuning);
      });
      return frame;
    },
    close(): void {},
  };
}
