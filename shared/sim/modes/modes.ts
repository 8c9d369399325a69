import type { Mode } from "../../protocol/setup.ts";
import type { ModeRules } from "../types.ts";
import { browse } from "./browse.ts";
import { brawl, duel } from "./contest.ts";
import { practice } from "./practice.ts";
import { tutorial } from "./tutorial.ts";

/** Every mode, in the order of the menus. Spectators load this table, so nothing in it may import Rapier. */
const MODES: Readonly<Record<Mode, ModeRules>> = { duel, brawl, browse, tutorial, practice };

export const MODE_IDS: readonly Mode[] = Object.keys(MODES);
/** Those that parties, custom matches and TV offer. A match with a training partner is for its one learner. */
export const OPEN_MODE_IDS: readonly Mode[] = MODE_IDS.filter((id) => !MODES[id]!.partnerName);

/** A replay or a result may name a mode that this build lacks. It is shown as a contest, and cannot be played. */
export function modeOf(id: Mode): ModeRules {
  return Object.hasOwn(MODES, id) ? MODES[id]! : { ...brawl, name: id };
}

/** Why no match of this mode can have so many seats, if none can. */
export function seatingFault(id: Mode, seats: number): string | undefined {
  if (!MODE_IDS.includes(id)) return `there is no mode ${JSON.stringify(id)}`;
  const { min, max } = modeOf(id).seats;
  const isFit = seats >= min && seats <= max;
  return isFit ? undefined : `${id} takes ${min === max ? min : `${min} to ${max}`} giraffes, not ${seats}`;
}
