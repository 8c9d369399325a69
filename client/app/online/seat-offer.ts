import { signal, type ReadonlySignal } from "@preact/signals";
import type { ListedRoom } from "../../../shared/protocol/api.ts";
import { isRefusal, type Api } from "../../session/api.ts";
import { during, every, PAGE_LIFETIME } from "../platform/lifetime.ts";
import type { Seat, SeatStore } from "./seat-store.ts";

/** A seat in a match lapses within seconds, so the offer is checked often. */
const CHECK_MS = 2000;
const PARTY_CHECK_MS = 15_000;

/** A seat that a closed tab left behind, and that the server still keeps. */
export interface SeatOffer {
  readonly room: ListedRoom;
  readonly seat: number | undefined;
}

type Seats = Pick<SeatStore, "unattended" | "markGone">;
type Rooms = Pick<Api, "room">;

export function watchSeatOffer(
  seats: Seats,
  api: Rooms,
  isWanted: () => boolean,
): ReadonlySignal<SeatOffer | undefined> {
  const offer = signal<SeatOffer | undefined>();
  during(PAGE_LIFETIME, isWanted, (_, lifetime) => {
    let dueAtMs = 0;
    async function check(): Promise<void> {
      if (document.hidden || performance.now() < dueAtMs) return;
      dueAtMs = Infinity;
      const found = await findSeatOffer(seats, api);
      dueAtMs = found?.room.party ? performance.now() + PARTY_CHECK_MS : 0;
      if (!lifetime.aborted) offer.value = found;
    }
    every(lifetime, CHECK_MS, check);
    void check();
    lifetime.addEventListener("abort", () => (offer.value = undefined));
  });
  return offer;
}

export async function findSeatOffer(seats: Seats, api: Rooms): Promise<SeatOffer | undefined> {
  for (const stored of await seats.unattended()) {
    try {
      const room = await api.room(stored.matchId, false);
      const fate = fateOf(stored, room);
      if (fate === "kept") return { room, seat: stored.seat };
      if (fate === "gone") seats.markGone(stored.seatToken);
    } catch (error) {
      if (!isRefusal(error, "matchGone")) return undefined;
      seats.markGone(stored.seatToken);
    }
  }
  return undefined;
}

/** `taken` by someone else, or by a connection whose end the server has yet to notice. */
function fateOf({ seat = -1 }: Seat, room: ListedRoom): "kept" | "taken" | "gone" {
  if (room.party) return "kept";
  const presence = room.seats[seat]?.presence;
  if (room.phase === "finished" || (presence !== "away" && presence !== "present")) return "gone";
  return presence === "away" ? "kept" : "taken";
}
