/** What a bot makes of its rival's distance and neck. */
import { FIRST_VERTEBRA, HEAD } from "../protocol/stage.ts";
import { isBlind, relative, type Mind } from "./mind.ts";
import { range } from "./moves.ts";

/** Shoulders to shoulders, in metres. */
export const BODY_RANGE = 1.8;
export const NECK_RANGE = 2.45;
export const SAFE_RANGE = 3.1;
/** The other's wind-up from which a bot takes notice. */
export const THREAT = 0.25;

export function isThreatened(mind: Mind): boolean {
  return !isBlind(mind) && mind.other.view.windUp > THREAT && range(mind) < SAFE_RANGE + 0.5;
}

/** How far to the right of its own shoulders, as the bot sees it, the other holds its head. In metres. */
export function headAside(mind: Mind): number {
  const { skeleton } = mind.other;
  return relative(mind, skeleton[HEAD]!.position).x - relative(mind, skeleton[FIRST_VERTEBRA]!.position).x;
}

/** The aim that meets a wound-up neck: toward the side that it will come from. */
export function guardSide(mind: Mind): number {
  return headAside(mind) < 0 ? -1 : 1;
}

/** Its neck is caught on the other's, or it is losing a lean. */
export function isTangled({ me, other }: Mind): boolean {
  return me.view.leaning || (other.view.leaning && other.view.stamina > me.view.stamina + 0.1 && me.view.windUp < 0.4);
}
