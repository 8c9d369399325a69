import type { JSX } from "preact";
import type { SeatOffer } from "../../app/online/seat-offer.ts";
import { useApp } from "../hooks/use-app.ts";
import { isolated } from "../../isolated.ts";
import { listOf } from "../words/formats.ts";
import { StartButton } from "./buttons.tsx";

/** The title's way back into a seat whose tab was closed, or else to someone who waits. */
export function SeatOfferButton(): JSX.Element | null {
  const { seatOffer } = useApp();
  const offer = seatOffer.value;
  if (!offer) return <WaiterOffer />;
  const { id, party } = offer.room;
  return (
    <div class="seat-offer" role="status">
      <StartButton action="ready" icon="again" detail={detailOf(offer)} plan={{ kind: "join", id }}>
        {party ? "Back to your party" : "Back to your match"}
      </StartButton>
    </div>
  );
}

export function WaiterOffer(): JSX.Element | null {
  const room = useApp().waiters.first.value;
  if (!room) return null;
  const name = isolated(room.seats.find(({ presence }) => presence === "present")?.name ?? "");
  const plan = { kind: "quickMatch", rival: room.id } as const;
  return (
    <div class="seat-offer" role="status">
      <StartButton action="fight-waiter" icon="bolt" detail="Fight them in a quick match" skipFocus plan={plan}>
        {name} is waiting
      </StartButton>
    </div>
  );
}

function detailOf({ room, seat }: SeatOffer): string {
  if (room.party) return "Your score is kept";
  if (room.phase === "waiting") return "Your seat is still kept";
  const others = room.seats.filter(({ presence }, index) => index !== seat && presence !== "left");
  return `It is still on, with ${listOf(others.map(({ name }) => isolated(name)))}`;
}
