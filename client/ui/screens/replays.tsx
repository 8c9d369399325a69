import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { ListedReplay } from "../../../shared/protocol/records.ts";
import type { Ending } from "../../../shared/protocol/view.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { Listing } from "../parts/listing.tsx";
import { Panel, type MenuProps } from "../parts/panel.tsx";
import { SeatName } from "../parts/seat-name.tsx";
import { isolated } from "../../isolated.ts";
import { StartButton } from "../widgets/buttons.tsx";
import { clockTime, dateOf } from "../words/formats.ts";

const OUTCOMES: Readonly<Record<Ending, string>> = {
  none: "unfinished",
  victory: "won",
  forfeit: "won by forfeit",
  draw: "a draw",
  affection: "ended in affection",
  harvest: "a feast",
  famine: "still hungry",
  graduation: "passed",
};

export function ReplaysScreen({ onBack }: MenuProps): JSX.Element {
  const { api, navigation } = useApp();
  const picker = useRef<HTMLInputElement>(null);
  const footer = (
    <>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ currentTarget: { files } }) =>
          files?.[0] && navigation.start({ kind: "replay", source: files[0] })
        }
      />
      <Button action="open-file" onPress={() => picker.current?.click()}>
        Open a replay file
      </Button>
    </>
  );
  return (
    <Panel title="Replays" onBack={onBack} wide footer={footer}>
      <Listing
        name="replays"
        load={(offset, limit) => api.replays(offset, limit).then(({ replays, more }) => ({ items: replays, more }))}
        empty="Nothing has been filmed yet. Every public online match lands here."
      >
        {(replays) => (
          <ul class="entries">
            {replays.map((replay) => (
              <Replay key={replay.id} replay={replay} />
            ))}
          </ul>
        )}
      </Listing>
    </Panel>
  );
}

function Replay({ replay: { id, mode, ending, seats, seconds, playedAt } }: { replay: ListedReplay }): JSX.Element {
  const winner = ending === "victory" || ending === "forfeit" ? seats.find(({ won }) => won) : undefined;
  return (
    <li class="row" data-replay={id}>
      <div class="grow">
        <p class="entry-names wrap">
          {seats.map(({ name }, seat) => (
            <SeatName key={seat} seat={seat} name={name} />
          ))}
        </p>
        <p class="note">
          {modeOf(mode).name}, {winner && isolated(winner.name)} {OUTCOMES[ending]} · {clockTime(seconds)} ·{" "}
          {dateOf(playedAt)}
        </p>
      </div>
      <StartButton action="watch" plan={{ kind: "replay", source: id }}>
        Watch
      </StartButton>
    </li>
  );
}
