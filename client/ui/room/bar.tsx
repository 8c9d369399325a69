import type { JSX } from "preact";
import { waitersOf } from "../../app/model/line.ts";
import { Button } from "../parts/button.tsx";
import { MenuButton } from "../widgets/buttons.tsx";
import { Wins } from "./line.tsx";
import { ReadyButton, StatusLine, type VisitProps } from "./parts.tsx";
import { statusLineOf } from "./status-line.ts";

/** Over a warm-up: what the room is doing, the way back to it, and Ready. */
export function WarmUpBar({ visit }: VisitProps): JSX.Element {
  return (
    <div class="room-bar row plate" data-no-steer data-urgent={statusLineOf(visit).urgent}>
      <Button action="stop-warm-up" icon="back" label="Stop warming up" skipFocus onPress={visit.stopWarmUp} />
      <StatusLine visit={visit} />
      <Answer visit={visit} />
    </div>
  );
}

/** What the room asks of a player who is busy with something else. Ready's key presses either. */
function Answer({ visit }: VisitProps): JSX.Element {
  if (visit.ending.value?.remedy !== "requeue") return <ReadyButton visit={visit} shortcut />;
  return (
    <Button action="requeue" primary onPress={visit.requeue}>
      Queue again
    </Button>
  );
}

/** Over a party's match, for those who are not fighting in it: who waits, with their scores, and Ready. */
export function LineBar({ visit }: VisitProps): JSX.Element {
  const { room, phase } = visit.play.current.value;
  const coming = [...room.members.filter(({ called }) => called), ...waitersOf(room, phase)];
  return (
    <div class="room-bar line-bar row plate" data-no-steer data-urgent={statusLineOf(visit).urgent}>
      <MenuButton menu="party" icon="people" label="The party" />
      <div class="grow">
        {visit.own.value && <StatusLine visit={visit} />}
        {coming.length > 0 && (
          <ol class="coming wrap" aria-label="The line">
            {coming.map((member) => (
              <li class="row" key={member.id} data-own={member === visit.own.value}>
                <bdi class="name">{member.name}</bdi>
                <Wins member={member} />
              </li>
            ))}
          </ol>
        )}
      </div>
      <ReadyButton visit={visit} shortcut />
    </div>
  );
}

/** Above whatever else is open: a call to get ready that a menu would hide, and why a command was refused. */
export function RoomAlerts({ visit, covered }: VisitProps & { covered: boolean }): JSX.Element {
  const problem = visit.problem.value;
  // After a single match, Ready means a rematch, which the result screen offers.
  const isCalled = visit.kind.value === "party" || visit.play.current.value.phase === "waiting";
  return (
    <div class="room-alerts">
      {covered && isCalled && statusLineOf(visit).urgent && (visit.readiness.asked.value || visit.ending.value) && (
        <div class="room-bar row plate" data-urgent>
          <StatusLine visit={visit} />
          <Answer visit={visit} />
        </div>
      )}
      {problem && (
        <p class="notice" role="alert" data-notice="refused">
          {problem}
        </p>
      )}
    </div>
  );
}
