import { lerp } from "../../shared/math/scalar.ts";
import { copy, distance, vec3, type Vec3 } from "../../shared/math/vector.ts";
import { createSkeleton, placeSkeleton } from "../../shared/protocol/pose.ts";
import { HEAD, type Rig } from "../../shared/protocol/stage.ts";
import type { MatchView } from "../../shared/protocol/view.ts";

const skeleton = createSkeleton();

export function headsOf(view: MatchView, rig: Rig): Vec3[] {
  return view.giraffes.map(({ pose }) => copy(vec3(), placeSkeleton(skeleton, rig, pose, HEAD)[HEAD]!.position));
}

/** Where a client drew each head, for a tick that may be fractional. */
export interface Drawn {
  readonly tick: number;
  readonly heads: readonly Vec3[];
}

/** The server's heads by tick, for the ticks of fighting only: a countdown would flatter every figure. */
export type Truth = (readonly Vec3[] | undefined | null)[];

/** For each picture of the fight, how far a seat's head was from the server's, in cm. */
export function headErrorsCm(drawn: readonly Drawn[], truth: Truth, seat: number): number[] {
  return drawn.flatMap(({ tick, heads }) => {
    const from = truth[Math.floor(tick)]?.[seat];
    const to = truth[Math.ceil(tick)]?.[seat];
    if (!from || !to) return [];
    const share = tick % 1;
    const there = vec3(lerp(from.x, to.x, share), lerp(from.y, to.y, share), lerp(from.z, to.z, share));
    return [distance(heads[seat]!, there) * 100];
  });
}

export function percentile(values: readonly number[], percent: number): number {
  if (values.length === 0) throw new Error("There is nothing to take a percentile of");
  return Float64Array.from(values).sort()[Math.ceil((values.length * percent) / 100) - 1]!;
}
