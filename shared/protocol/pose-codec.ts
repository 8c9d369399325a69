import { clamp } from "../math/scalar.ts";
import { bendIndex, type Pose } from "./pose.ts";

/** The state's field for each bone after the body. */
export const BEND_FIELDS = [
  "neck0",
  "neck1",
  "neck2",
  "neck3",
  "neck4",
  "neck5",
  "neck6",
  "head",
  "tongue0",
  "tongue1",
  "tongue2",
] as const;

/**
 * A bone's bend in 32 bits: from the top, x in 11, y in 10 and z in 11, each signed. They span every possible bend
 * (-2..2), so no tuning can outgrow them. A step of x or z at the shoulders moves the head by 4 mm; y twists the neck.
 */
export function packBend(pose: Pose, bone: number): number {
  const at = bendIndex(bone);
  const x = clamp(Math.round(pose[at]! * 512), -1024, 1023);
  const y = clamp(Math.round(pose[at + 1]! * 256), -512, 511);
  const z = clamp(Math.round(pose[at + 2]! * 512), -1024, 1023);
  return (x << 21) | ((y & 0x3ff) << 11) | (z & 0x7ff);
}

export function unpackBend(out: Pose, bone: number, packed: number): void {
  const at = bendIndex(bone);
  out[at] = (packed >> 21) / 512;
  out[at + 1] = ((packed << 11) >> 22) / 256;
  out[at + 2] = ((packed << 21) >> 21) / 512;
}
