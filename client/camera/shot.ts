import { distance, type Vec3 } from "../../shared/math/vector.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { Skeleton } from "../../shared/protocol/pose.ts";
import { BODY, HEAD, VERTEBRAE } from "../../shared/protocol/stage.ts";
import type { Viewpoint } from "./viewpoint.ts";

/** How much of the way from the picture's centre to each edge a subject may go. */
export interface SafeArea {
  readonly side: number;
  readonly top: number;
  readonly bottom: number;
}

/** A camera's input: the giraffes to frame, and the viewer's constraints. */
export interface CameraSubjects {
  frame: Frame;
  /** By seat, as drawn. */
  skeletons: readonly Skeleton[];
  /** Whose shoulder to look over. */
  seat: number;
  reducedMotion: boolean;
  /** The part of the picture that the HUD leaves uncovered. Heads stay in it. */
  clear: SafeArea;
}

/**
 * One camera behaviour. While active it owns `view`, and updates it from its previous value. `dtSeconds` is `Infinity`
 * when the shot starts afresh, which settles every easing at once.
 */
export type Shot = (view: Viewpoint, subjects: CameraSubjects, dtSeconds: number) => void;

/** The heading of the sun. The scenery is lit from here, and cameras compose against it. */
export const SUN_BEARING = 0.72;

export function headOf(subjects: CameraSubjects, seat: number): Vec3 {
  return subjects.skeletons[seat]![HEAD]!.position;
}

export function neckLength({ frame }: CameraSubjects): number {
  return frame.stage.rig.bones[HEAD]!.anchor.y * VERTEBRAE;
}

/** The heading from one place to another. */
export function bearing(from: Vec3, to: Vec3): number {
  return Math.atan2(to.x - from.x, to.z - from.z);
}

/** Another rival must be this much nearer to replace the current one. */
const LOYALTY_METRES = 1.5;

/** The seat of `own`'s nearest rival, preferring those that still stand. */
export function nearestRival(subjects: CameraSubjects, own: number, current: number): number {
  const place = subjects.skeletons[own]![BODY]!.position;
  let nearest = own;
  let least = Infinity;
  for (let seat = 0; seat < subjects.skeletons.length; seat++) {
    if (seat === own) continue;
    const fallen = subjects.frame.view.giraffes[seat]!.condition !== "standing";
    const metres = distance(place, subjects.skeletons[seat]![BODY]!.position);
    const cost = metres + (fallen ? 1000 : 0) - (seat === current ? LOYALTY_METRES : 0);
    if (cost < least) {
      least = cost;
      nearest = seat;
    }
  }
  return nearest;
}
