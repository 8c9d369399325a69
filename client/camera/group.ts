import { addScaled, set, type Vec3 } from "../../shared/math/vector.ts";
import { BODY } from "../../shared/protocol/stage.ts";
import type { Framing } from "./framing.ts";
import type { Cast } from "./shot.ts";

/** The middle of all the giraffes, at the given height. */
export function middleOf(out: Vec3, { skeletons }: Cast, height: number): Vec3 {
  set(out, 0, 0, 0);
  for (let seat = 0; seat < skeletons.length; seat++) {
    addScaled(out, out, skeletons[seat]![BODY]!.position, 1 / skeletons.length);
  }
  out.y = height;
  return out;
}

/** The heading, nearest to `yaw`, that looks square at the line along which the giraffes are most spread. */
export function broadside(middle: Vec3, { skeletons }: Cast, yaw: number): number {
  let sine = 0;
  let cosine = 0;
  for (let seat = 0; seat < skeletons.length; seat++) {
    const { position } = skeletons[seat]![BODY]!;
    const x = position.x - middle.x;
    const z = position.z - middle.z;
    // Doubled angles, so that giraffes on opposite sides agree about the line.
    sine += 2 * x * z;
    cosine += z * z - x * x;
  }
  const square = Math.atan2(sine, cosine) / 2 + Math.PI / 2;
  return square + Math.PI * Math.round((yaw - square) / Math.PI);
}

export function includeEveryone(framing: Framing, cast: Cast, fromHeight: number): void {
  for (let seat = 0; seat < cast.skeletons.length; seat++) framing.includeGiraffe(cast, seat, fromHeight);
}
