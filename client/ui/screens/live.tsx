import type { JSX } from "preact";
import { SEAT_KINDS } from "../../../shared/bots/registry.ts";
import type { ListedRoom } from "../../../shared/protocol/api.ts";
import type { Phase } from "../../../shared/protocol/view.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import { useApp } from "../hooks/use-app.ts";
import { Listing } from "../parts/listing.tsx";
import { Panel, type MenuProps } from "../parts/panel.tsx";
import { SeatName } from "../parts/seat-name.tsx";
import { StartButton } from "../widgets/buttons.tsx";

const REFRESH_MS = 3000;
const STRONGEST = SEAT_KINDS.at(-1)!;

const PHASE_WORDS: Readonly<Record<Phase, string>> = {
  waiting: "waiting for players",
  countdown: "about to begin",
  fighting: "under way",
  roundOver: "between rounds",
  finished: "just finished",
};

export function LiveScreen({ onBack }: MenuProps): JSX.Element {
  const { api } = useApp();
  const footer = (
    <StartButton action="watch-bots" icon="bot" plan={{ kind: "local", mode: "duel", seats: [STRONGEST, STRONGEST] }}>
      Watch two bots
    </StartButton>
  );
  return (
    <Panel title="Live matches" onBack={onBack} wide footer={footer}>
      <Listing
        name="live"
        load={async () => ({ items: (await api.rooms()).matches, more: false })}
        refreshMs={REFRESH_MS}
        empty="The savanna is quiet. Public matches appear here as they start."
      >
        {(rooms) => (
          <ul class="entries">
            {rooms.map((room) => (
              <LiveRoom key={room.id} room={room} />
            ))}
          </ul>
        )}
      </Listing>
    </Panel>
  );
}

function LiveRoom({ room }: { room: ListedRoom }): JSX.Element {
  const { id, mode, phase, seats, spectators, openSeats } = room;
  const { waiters } = useApp();
  return (
    <li class="row" data-match={id}>
      <div class="grow">
        <p class="entry-names wrap">
          {seats.map(({ name }, seat) => (
            <SeatName key={seat} seat={seat} name={name || "Free seat"} />
          ))}
        </p>
        <p class="note">
          {modeOf(mode).name}, {PHASE_WORDS[phase]} · {spectators} watching
        </p>
      </div>
      {openSeats > 0 && (
        <StartButton action="join" primary plan={{ kind: "join", id }}>
          Join
        </StartButton>
      )}
      {waiters.isIn(room) && (
        <StartButton action="fight-waiter" primary plan={{ kind: "quickMatch", rival: id }}>
          Fight
        </StartButton>
      )}
      <StartButton action="watch" plan={{ kind: "watch", id }}>
        Watch
      </StartButton>
    </li>
  );
}
