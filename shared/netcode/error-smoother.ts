import { distance } from "../math/vector.ts";
import { createSkeleton, placeSkeleton, POSE_SIZE, restPose, type Pose } from "../protocol/pose.ts";
import { HEAD, type Rig } from "../protocol/stage.ts";
import type { MatchView } from "../protocol/view.ts";
import { isCut, normalisePose, poseChange } from "./blend.ts";

/** The time constant of a correction's decay: slow enough not to pop, and over before the next blow. */
const FADE_MS = 35;

const wasSkeleton = createSkeleton();
const isSkeleton = createSkeleton();

/** Hides jumps in the simulation from the picture: each becomes an offset in joint space that fades away. */
export class ErrorSmoother {
  readonly #rig: Rig;
  readonly #offsets: readonly Pose[];

  constructor(rig: Rig, seats: number) {
    this.#rig = rig;
    this.#offsets = Array.from({ length: seats }, restPose);
  }

  /** Adds the jump from `was` to `is` to the offsets. Returns the furthest that a head moved, in metres. */
  absorb(was: MatchView, is: MatchView): number {
    if (isCut(was, is)) {
      this.clear();
      return 0;
    }
    let furthest = 0;
    this.#offsets.forEach((offset, seat) => {
      const from = is.giraffes[seat]!.pose;
      const to = was.giraffes[seat]!.pose;
      for (let index = 0; index < POSE_SIZE; index++) offset[index]! += poseChange(from, to, index);
      placeSkeleton(isSkeleton, this.#rig, from, HEAD);
      placeSkeleton(wasSkeleton, this.#rig, to, HEAD);
      furthest = Math.max(furthest, distance(isSkeleton[HEAD]!.position, wasSkeleton[HEAD]!.position));
    });
    return furthest;
  }

  /** Fades the offsets by `elapsedMs`, and adds what is left to `view`. */
  apply(view: MatchView, elapsedMs: number): void {
    const kept = Math.exp(-elapsedMs / FADE_MS);
    for (let seat = 0; seat < this.#offsets.length; seat++) {
      const offset = this.#offsets[seat]!;
      const { pose } = view.giraffes[seat]!;
      for (let index = 0; index < POSE_SIZE; index++) {
        // A tiny offset becomes 0, so that a retracted tongue has a length of exactly 0 again.
        offset[index] = Math.abs(offset[index]!) < 1e-5 ? 0 : offset[index]! * kept;
        pose[index]! += offset[index]!;
      }
      normalisePose(pose);
    }
  }

  clear(): void {
    for (const offset of this.#offsets) offset.fill(0);
  }
}
