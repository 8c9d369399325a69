import type { SwingRange } from "../../situation.ts";

export type Tip =
  | "turnLeft"
  | "turnRight"
  | "stepUp"
  | "stepBack"
  | "otherSide"
  | "windUp"
  | "rest"
  | "throw"
  | "letGo"
  | "tongueIn"
  | "grabGuard"
  | "guard"
  | "guardSide"
  | "guardLapsed"
  | "dropGuard"
  | "tongueResting"
  | "awaitGuard"
  | "upright"
  | "dodge"
  | "noRoom"
  | "gently"
  | "groom"
  | "forage"
  | "lowLeaves"
  | "bare"
  | "eat"
  | "leavesLeft"
  | "leavesRight"
  | "leavesAhead"
  | "leavesAbove";

export const MOVES: Readonly<Record<SwingRange, Tip | undefined>> = {
  toLeft: "turnLeft",
  toRight: "turnRight",
  tooFar: "stepUp",
  tooClose: "stepBack",
  inRange: undefined,
};
