import type { JSX } from "preact";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { Panel } from "../parts/panel.tsx";
import type { PromptAnswers } from "../../app/model/page.ts";
import { LeaveButton } from "../widgets/buttons.tsx";

/** For a tab that opens a room in which another tab of its browser has a seat. */
export function SeatChoiceScreen(): JSX.Element | null {
  const { navigation } = useApp();
  const { prompt } = navigation.page.value;
  if (prompt?.kind !== "seat") return null;
  const { room } = prompt;
  const answer = (choice: PromptAnswers["seat"]): void => navigation.send({ kind: "answer", answer: choice });
  const footer = (
    <LeaveButton action="cancel" back skipFocus>
      Cancel
    </LeaveButton>
  );
  return (
    <Panel title="You are already here" footer={footer}>
      <p>Another tab of this browser has a {room.party ? "place in this party" : "seat in this match"}.</p>
      <Button action="ready" icon="play" primary detail="The other tab lets go" onPress={() => answer("move")}>
        Move here
      </Button>
      {room.openSeats > 0 ? (
        <Button
          action="second-player"
          icon="link"
          detail={room.party ? "Both tabs play" : "This takes a seat that a friend could have"}
          onPress={() => answer("second")}
        >
          Join as a second player
        </Button>
      ) : (
        <Button action="watch" icon="eye" detail="There is no room for a second player" onPress={() => answer("watch")}>
          Watch
        </Button>
      )}
    </Panel>
  );
}
