import type { Waiter } from "../lobby/queue.ts";

/** In rating points. A newcomer's first result moves a rating by about 130. */
const FIRST_GAP = 200;
const GAP_PER_SECOND = 60;
/** After this long any rival beats none. */
const ANYONE_SECONDS = 15;

/** How far apart two ratings may be, once one of the two people has waited this long. */
function allowedGap(waitedSeconds: number): number {
  return waitedSeconds >= ANYONE_SECONDS ? Infinity : FIRST_GAP + GAP_PER_SECOND * Math.max(0, waitedSeconds);
}

/** The rooms whose waiter `seeker` may meet, best first: connected, then close in rating, then long in the queue. */
export function rivalsFor<Candidate extends { readonly waiter?: Waiter | undefined }>(
  seeker: Waiter,
  candidates: readonly Candidate[],
  now: number,
): Candidate[] {
  const gapTo = ({ guest }: Waiter): number =>
    guest && seeker.guest ? Math.abs(guest.rating - seeker.guest.rating) : 0;
  return candidates
    .filter((room): room is Candidate & { waiter: Waiter } => room.waiter !== undefined)
    .filter(({ waiter }) => gapTo(waiter) <= allowedGap((now - Math.min(waiter.since, seeker.since)) / 1000))
    .sort(
      ({ waiter: a }, { waiter: b }) =>
        Number(b.connected) - Number(a.connected) || gapTo(a) - gapTo(b) || a.since - b.since,
    );
}
