import { effect, signal, type ReadonlySignal } from "@preact/signals";
import type { ListedMatch } from "../../../shared/protocol/api.ts";
import { ApiError, type Api } from "../../session/api.ts";
import type { ListedSeatToken } from "../../settings/seat-list.ts";
import type { SeatKeeper } from "./seat-store.ts";

/** A seat in a match lapses within seconds, so the offer is checked often. */
const CHECK_MS = 2000;
const PARTY_CHECK_MS = 15_000;

/** A seat that a closed tab left behind, and that the server still keeps. */
export interface SeatOffer {
  readonly match: ListedMatch;
  readonly seat: number | undefined;
}

type OfferApi = Pick<Api, "match">;

/** Looks for one while `isWanted`. */
export function watchSeatOffer(
  keeper: SeatKeeper,
  api: OfferApi,
  isWanted: ReadonlySignal<boolean>,
): ReadonlySignal<SeatOffer | undefined> {
  const offer = signal<SeatOffer | undefined>();
  effect(() => {
    if (!isWanted.value) return undefined;
    let stopped = false;
    let dueAtMs = 0;
    async function check(): Promise<void> {
      if (document.hidden || performance.now() < dueAtMs) return;
      dueAtMs = Infinity;
      const found = await findSeatOffer(keeper, api);
      dueAtMs = found?.match.party ? performance.now() + PARTY_CHECK_MS : 0;
      if (!stopped) offer.value = found;
    }
    const timer = setInterval(() => void check(), CHECK_MS);
    void check();
    return () => {
      stopped = true;
      clearInterval(timer);
      offer.value = undefined;
    };
  });
  return offer;
}

export async function findSeatOffer(keeper: SeatKeeper, api: OfferApi): Promise<SeatOffer | undefined> {
  for (const listed of await keeper.unattended()) {
    try {
      const match = await api.match(listed.matchId, false);
      const standing = standingOf(listed, match);
      if (standing === "kept") return { match, seat: listed.seat };
      if (standing === "gone") keeper.markGone(listed.seatToken);
    } catch (error) {
      if (!(error instanceof ApiError && error.code === "matchGone")) return undefined;
      keeper.markGone(listed.seatToken);
    }
  }
  return undefined;
}

/** `taken` by someone else, or by a connection whose end the server has yet to notice. */
function standingOf({ seat = -1 }: ListedSeatToken, match: ListedMatch): "kept" | "taken" | "gone" {
  if (match.party) return "kept";
  const presence = match.seats[seat]?.presence;
  if (match.phase === "finished" || (presence !== "away" && presence !== "present")) return "gone";
  return presence === "away" ? "kept" : "taken";
}
