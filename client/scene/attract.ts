import { lerp, ramp } from "../../shared/math/scalar.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import { FULL, relaxedIntent } from "../../shared/protocol/intent.ts";
import { POSE_HEADING, POSE_X, POSE_Z } from "../../shared/protocol/pose.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { TICK_MS } from "../../shared/protocol/tick.ts";
import { createView } from "../../shared/protocol/view.ts";
import { aimPose } from "../../shared/sim/aim.ts";
import { buildStage } from "../../shared/sim/stage.ts";
import { resolveTuning } from "../../shared/sim/tuning.ts";
import { SUN_BEARING } from "../camera/shot.ts";
import type { Session } from "../session/session.ts";

/** Each giraffe's distance from the point between them, and how far that is from the arena's centre. */
const APART_METRES = 2.7;
const ASIDE_METRES = 1.6;
const BEAT_MS = 2600;

type Beat = readonly [aimX: number, aimY: number, tongue: number, tender?: true];

/** For each seat, what it does on each beat: size up, rear, taunt, and give in to a nuzzle. */
const SCRIPT: readonly (readonly Beat[])[] = [
  [
    [0, 0, 0],
    [0.15, 0.55, 0],
    [-0.35, 0.2, 0],
    [0, 0.1, 1],
    [0.1, 0.5, 0],
    [0.04, -0.16, 0, true],
    [0.06, -0.2, 0.5, true],
  ],
  [
    [0, 0.1, 0],
    [-0.3, 0, 0],
    [0.2, 0.6, 0],
    [0, 0.7, 0],
    [0, 0, 1],
    [0.04, -0.1, 0, true],
    [0.06, -0.14, 0, true],
  ],
];

/** Two giraffes that size each other up behind the menus. It is animation, so it needs no physics engine. */
export function startAttract(): Session {
  const setup: MatchSetup = { mode: "duel", seats: ["human", "human"], seed: 0, tuning: {} };
  const stage = buildStage(setup);
  const tuning = resolveTuning(setup.tuning);
  const view = createView(2, stage.arena.branches.length);
  view.branches.forEach((branch, index) => (branch.leaves = stage.arena.branches[index]!.maxLeaves));
  view.giraffes.forEach(({ pose }, seat) => {
    const side = seat * 2 - 1;
    const across = SUN_BEARING + Math.PI / 2;
    pose[POSE_X] = Math.sin(across) * (side * APART_METRES + ASIDE_METRES);
    pose[POSE_Z] = Math.cos(across) * (side * APART_METRES + ASIDE_METRES);
    pose[POSE_HEADING] = SUN_BEARING - (side * Math.PI) / 2;
  });
  const frame: Frame = { setup, stage, view, seats: [], events: [] };
  const intent = relaxedIntent();
  return {
    localSeats: [],
    frame: () => frame,
    advance(nowMs): void {
      view.tick = nowMs / TICK_MS;
      for (let seat = 0; seat < SCRIPT.length; seat++) {
        const beats = SCRIPT[seat]!;
        const beat = Math.floor(nowMs / BEAT_MS);
        const from = beats[beat % beats.length]!;
        const to = beats[(beat + 1) % beats.length]!;
        const eased = 0.5 - 0.5 * Math.cos(Math.PI * ramp(nowMs / BEAT_MS - beat, 0.3 + seat * 0.1, 0.9 + seat * 0.1));
        // Left unrounded: nothing is sent, and whole steps would show on a slow neck.
        intent.aimX = FULL * lerp(from[0], to[0], eased);
        intent.aimY = FULL * (lerp(from[1], to[1], eased) + 0.02 * Math.sin(nowMs / 700 + seat * 2));
        intent.tongueReach = FULL * lerp(from[2], to[2], eased);
        intent.tongueY = intent.tongueReach * 0.3 * Math.sin(nowMs / 140);
        const giraffe = view.giraffes[seat]!;
        giraffe.caressing = from[3] === true;
        aimPose(giraffe.pose, intent, tuning);
      }
    },
    close(): void {},
  };
}
