import type { JSX } from "preact";
import { SEAT_KINDS } from "../../../shared/bots/registry.ts";
import type { ListedMatch } from "../../../shared/protocol/api.ts";
import type { Phase } from "../../../shared/protocol/view.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { Listing } from "../parts/listing.tsx";
import { Panel, type MenuProps } from "../parts/panel.tsx";
import { SeatName } from "../parts/seat-name.tsx";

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
  const { api, navigation } = useApp();
  const footer = (
    <Button
      action="watch-bots"
      icon="bot"
      onPress={() => navigation.start({ kind: "local", mode: "duel", seats: [STRONGEST, STRONGEST] })}
    >
      Watch two bots
    </Button>
  );
  return (
    <Panel title="Live matches" onBack={onBack} wide footer={footer}>
      <Listing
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

function LiveRoom({ room }: { room: ListedMatch }): JSX.Element {
  const { navigation } = useApp();
  const { id, mode, phase, seats, spectators, openSeats } = room;
  return (
    <li data-match={id}>
      <div>
        <p class="entry-names">
          {seats.map(({ name }, seat) => (
            <SeatName key={seat} seat={seat} name={name || "Free seat"} />
          ))}
        </p>
        <p class="note">
          {modeOf(mode).name}, {PHASE_WORDS[phase]} · {spectators} watching
        </p>
      </div>
      {openSeats > 0 && (
        <Button action="join" primary onPress={() => navigation.start({ kind: "join", id })}>
          Join
        </Button>
      )}
      <Button action="watch" onPress={() => navigation.start({ kind: "watch", id })}>
        Watch
      </Button>
    </li>
  );
}
