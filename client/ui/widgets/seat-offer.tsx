import type { JSX } from "preact";
import type { SeatOffer } from "../../app/online/seat-offer.ts";
import { useApp } from "../hooks/use-app.ts";
import { isolated } from "../../isolated.ts";
import { listOf } from "../words/formats.ts";
import { StartButton } from "./buttons.tsx";

/** The title's way back into a seat whose tab was closed. */
export function SeatOfferButton(): JSX.Element | null {
  const { seatOffer } = useApp();
  const offer = seatOffer.value;
  if (!offer) return null;
  const { id, party } = offer.room;
  return (
    <div class="seat-offer" role="status">
      <StartButton action="ready" icon="again" detail={detailOf(offer)} plan={{ kind: "join", id }}>
        {party ? "Back to your party" : "Back to your match"}
      </StartButton>
    </div>
  );
}

function detailOf({ room, seat }: SeatOffer): string {
  if (room.party) return "Your place and your score are kept";
  if (room.phase === "waiting") return "Your seat is still kept";
  const others = room.seats.filter(({ presence }, index) => index !== seat && presence !== "left");
  return `It is still on, with ${listOf(others.map(({ name }) => isolated(name)))}`;
}
