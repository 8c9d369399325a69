import type { RefusalAnswer, Role, Ticket } from "../../shared/protocol/api.ts";
import { Refusal } from "../refusal.ts";
import type { QueuePlace } from "./queue-place.ts";
import type { Entrant, Seating } from "./seating.ts";

export interface Application extends Entrant {
  readonly role: Role;
  readonly seatToken?: string | undefined;
  /** The token may regain its seat, but claim no other. */
  readonly returnOnly?: boolean;
  /** Sent by quick match, which alone may seat people in its rooms. */
  readonly paired?: boolean;
}

/** Plain data, since it may cross Redis. */
export type Admission = { readonly ticket: Ticket } | { readonly refusal: RefusalAnswer };

/** The seat that a fighter regains or newly claims. Throws a refusal if there is none. */
export function seatFor(
  application: Application,
  seating: Seating,
  queue: QueuePlace | undefined,
  nowMs: number,
): number {
  const { seatToken, paired, returnOnly } = application;
  const regained = seatToken === undefined ? undefined : seating.seatOf(seatToken);
  const mayClaim = !returnOnly && (!queue || (paired && queue.takesFighter(nowMs)));
  const seat = regained ?? (mayClaim ? seating.claim(application, nowMs) : undefined);
  if (seat !== undefined) return seat;
  if (seatToken !== undefined) throw new Refusal("seatLost", "Your seat is gone: you left, or were away for too long.");
  throw new Refusal("matchFull", "This match is full. You can still watch it.");
}
