import { WHOLE_PICTURE } from "../../client/camera/framing.ts";
import type { CameraSubjects } from "../../client/camera/shot.ts";
import { toPicture, type Viewpoint } from "../../client/camera/viewpoint.ts";
import type { Sprite, SpriteSink } from "../../client/scene/effects/sprite.ts";
import { vec3, type Vec3 } from "../../shared/math/vector.ts";
import { NOBODY, type EventKind, type MatchEvent } from "../../shared/protocol/event.ts";
import { createSkeleton, placeSkeleton, POSE_HEADING, POSE_X, POSE_Z } from "../../shared/protocol/pose.ts";
import type { MatchSetup, Mode } from "../../shared/protocol/setup.ts";
import { createView } from "../../shared/protocol/view.ts";
import { biteRange } from "../../shared/sim/bite-range.ts";
import { buildStage } from "../../shared/sim/stage.ts";
import { resolveTuning } from "../../shared/sim/tuning.ts";
import type { Place } from "./simulation.ts";

export const FACING: readonly Place[] = [
  [-2.8, 0, Math.PI / 2],
  [2.8, 0, -Math.PI / 2],
];

/** Giraffes stood in given places, in the middle of a fight, with no physics. */
export function subjectsOf(
  places: readonly Place[] = FACING,
  mode: Mode = places.length > 2 ? "brawl" : "duel",
): CameraSubjects {
  const setup: MatchSetup = { mode, seats: places.map(() => "human"), seed: 1, tuning: {} };
  const stage = buildStage(setup);
  const view = createView(places.length, stage.arena.branches.length);
  view.phase = "fighting";
  const frame = { setup, stage, view, seats: [], events: [] };
  return stand(
    { frame, skeletons: places.map(createSkeleton), seat: 0, reducedMotion: false, clear: WHOLE_PICTURE },
    places,
  );
}

/** Moves the giraffes, and draws their skeletons from their poses. */
export function stand(subjects: CameraSubjects, places: readonly Place[] = []): CameraSubjects {
  subjects.frame.view.giraffes.forEach(({ pose }, seat) => {
    if (places[seat]) [pose[POSE_X], pose[POSE_Z], pose[POSE_HEADING]] = places[seat];
    placeSkeleton(subjects.skeletons[seat]!, subjects.frame.stage.rig, pose);
  });
  return subjects;
}

export function eventOf(kind: EventKind, changes: Partial<MatchEvent> = {}): MatchEvent {
  const contact = { part: "neck", point: vec3(0, 4, 0), normal: vec3(1, 0, 0), speed: 8, amount: 0.1 } as const;
  const nobody = kind === "fight" || kind === "timeUp";
  return { id: 1, tick: 0, kind, actor: nobody ? NOBODY : 0, target: nobody ? NOBODY : 1, ...contact, ...changes };
}

export function pictured(view: Viewpoint, point: Vec3) {
  return toPicture({ x: 0, y: 0, visible: false }, view, point);
}

/** Seat 0 at the origin, facing +z, and seat 1 facing it from `z` ahead and `x` to its right. */
export function rivalAt(z: number, x = 0, mode: Mode = "duel"): CameraSubjects {
  return subjectsOf(
    [
      [0, 0, 0],
      [x, z, Math.PI],
    ],
    mode,
  );
}

/** Body to body, with the default tuning. */
export const BITE = biteRange(resolveTuning({}));
export const IN_RANGE = (BITE.near + BITE.far) / 2;

export function spritesOf(draw: (out: SpriteSink) => void): Sprite[] {
  const sprites: Sprite[] = [];
  draw({ add: (sprite) => sprites.push(structuredClone(sprite)) });
  return sprites;
}
