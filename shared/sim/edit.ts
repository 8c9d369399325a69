/** Changes to a running match from outside its rules, for the testbed and for tests. They are not in any replay. */
import { POSE_HEADING, POSE_X, POSE_Z } from "../protocol/pose.ts";
import { buildStage } from "./stage.ts";
import { resolveTuning } from "./tuning.ts";
import type { Match } from "./types.ts";
import { buildWorld } from "./world.ts";

/** Replaces the match's changes to the tuning. Poses and velocities carry over into a world built to the new values. */
export function retuneMatch(match: Match, changes: Readonly<Record<string, number>>): void {
  match.tuning = resolveTuning(changes);
  match.setup = { ...match.setup, tuning: changes };
  match.stage = buildStage(match.setup);
  match.view.goal = match.rules.goal(match.tuning);
  const motions = match.giraffes
    .flatMap(({ bodies }) => bodies)
    .map((handle) => {
      const body = match.physics.world.getRigidBody(handle);
      return { handle, linear: body.linvel(), angular: body.angvel() };
    });
  buildWorld(match);
  for (const { handle, linear, angular } of motions) {
    const body = match.physics.world.getRigidBody(handle);
    body.setLinvel(linear, false);
    body.setAngvel(angular, false);
  }
}

/** Stands a giraffe somewhere else, keeping its neck as it is. Everyone comes to rest. */
export function placeGiraffe(match: Match, seat: number, x: number, z: number, heading: number): void {
  const { pose } = match.giraffes[seat]!.view;
  pose[POSE_X] = x;
  pose[POSE_Z] = z;
  pose[POSE_HEADING] = heading;
  buildWorld(match);
}
