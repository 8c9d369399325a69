import { HEAD } from "../../../shared/protocol/stage.ts";

/** The skin follows these joints: the rig's bones up to the head, then joints that exist only in the picture. */
export const JAW = HEAD + 1;
export const CROWN = JAW + 1;
export const FIRST_STAR = CROWN + 1;
export const STARS = 4;
export const FIRST_TAIL = FIRST_STAR + STARS;
export const TAIL_JOINTS = 4;
export const FIRST_TONGUE_RING = FIRST_TAIL + TAIL_JOINTS;
export const TONGUE_RINGS = 20;

/** These are on the right side; `onSide` gives the left ones. */
export const OSSICONE = FIRST_TONGUE_RING + TONGUE_RINGS;
export const EAR = OSSICONE + 1;
export const EAR_TIP = EAR + 1;
export const EYE = EAR_TIP + 1;
export const UPPER_LID = EYE + 1;
export const LOWER_LID = UPPER_LID + 1;
export const SWEAT = LOWER_LID + 1;
/** A leg's joints: shoulder or hip, elbow or stifle, knee or hock, and the fetlock, which carries the hoof. */
export const LEG_JOINTS = 4;
export const FORELEG = SWEAT + 1;
export const HIND_LEG = FORELEG + LEG_JOINTS;

const PAIRED = HIND_LEG + LEG_JOINTS - OSSICONE;
export const JOINTS = OSSICONE + 2 * PAIRED;

/** Right is +1 and left is -1, like x. */
export type Side = 1 | -1;

export function onSide(joint: number, side: Side): number {
  return side < 0 && joint >= OSSICONE ? joint + PAIRED : joint;
}

export interface Leg {
  readonly joint: number;
  readonly side: Side;
  readonly fore: boolean;
}

export const LEGS: readonly Leg[] = [
  { joint: HIND_LEG, side: 1, fore: false },
  { joint: FORELEG, side: 1, fore: true },
  { joint: onSide(HIND_LEG, -1), side: -1, fore: false },
  { joint: onSide(FORELEG, -1), side: -1, fore: true },
];
