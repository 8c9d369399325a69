/** What is laid over the picture for those who watch: TV's label, an instant replay's frame and a party's score. */
import type { JSX } from "preact";
import type { ProgrammeKind } from "../../../shared/protocol/tv.ts";
import { isUnderWay } from "../../../shared/protocol/view.ts";
import { isHandsOff } from "../../app/model/page.ts";
import type { Programme } from "../../app/model/programme.ts";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { Wins } from "../room/line.tsx";
import type { VisitProps } from "../room/parts.tsx";
import { dateOf } from "../words/formats.ts";

const LABELS: Readonly<Record<ProgrammeKind, readonly [label: string, detail?: string]>> = {
  people: ["Live"],
  person: ["Live"],
  bots: ["Live", "bots"],
  replay: ["Replay"],
  exhibition: ["Exhibition", "bots, until people play"],
};

export function ProgrammeLabel({ programme: { kind, playedAt } }: { programme: Programme }): JSX.Element {
  const [label, detail] = LABELS[kind];
  return (
    <p class="programme plate" data-programme={kind} role="status">
      <b>{label}</b> <span>{detail ?? (playedAt && dateOf(playedAt))}</span>
    </p>
  );
}

export function InstantReplayFrame(): JSX.Element | null {
  const { presenter, navigation } = useApp();
  if (!presenter.replaying.value) return null;
  return (
    <div class="instant-replay cover">
      <p class="outlined">Instant replay</p>
      {!navigation.page.value.clean && (
        <Button
          action="skip-replay"
          icon="nextBlow"
          primary={presenter.play.value?.kind !== "replay" || isHandsOff(navigation.page.value)}
          onPress={() => presenter.skipReplay()}
        >
          Skip{presenter.localSeats.value.length > 0 && <small class="or-grab"> or press Grab</small>}
        </Button>
      )}
    </div>
  );
}

/** Between a party's matches, on a clean page. It shows no link, since the picture may be broadcast. */
export function EveningScore({ visit }: VisitProps): JSX.Element | null {
  const { room, phase } = visit.play.current.value;
  const replaying = useApp().presenter.replaying.value;
  if (isUnderWay(phase) || replaying) return null;
  return (
    <ol class="evening-score wrap" aria-label="The evening's score">
      {room.members
        .toSorted((a, b) => b.wins - a.wins)
        .map((member) => (
          <li class="row plate" key={member.id} data-called={member.called}>
            <bdi class="name">{member.name}</bdi>
            <Wins member={member} />
          </li>
        ))}
    </ol>
  );
}
