import type { JSX } from "preact";
import { TICKS_PER_SECOND } from "../../../shared/protocol/tick.ts";
import { isUnderWay } from "../../../shared/protocol/view.ts";
import { assignmentProblem } from "../../input/assignment.ts";
import { useApp, useVisit } from "../hooks/use-app.ts";
import { AbsenceNotices, isDeserted, PictureNotice } from "../hud/notices.tsx";
import { Button } from "../parts/button.tsx";
import { LeaveButton, MenuButton } from "../widgets/buttons.tsx";
import { CameraChooser } from "../widgets/camera-choice.tsx";
import { CopyLink } from "../widgets/copy-link.tsx";
import { Panel } from "../parts/panel.tsx";
import { ReportRival } from "../widgets/report-name.tsx";
import { clockTime } from "../words/formats.ts";
import { isHandsOff } from "../../app/model/page.ts";

export function PauseScreen(): JSX.Element | null {
  const { presenter, navigation, controls } = useApp();
  const play = presenter.play.value;
  if (!play) return null;
  const joined = useVisit();
  // A replay in front of a room is left as any replay is.
  const visit = play.kind === "replay" ? undefined : joined;
  const warmingUp = visit?.warmUp.value === "on";
  const party = visit?.kind.value === "party";
  const atStake =
    play.kind === "online" && presenter.localSeats.value.length > 0 && isUnderWay(play.current.value.phase);
  const readout = presenter.readout.value;
  const { status, room } = visit?.play.current.value ?? {};
  const isAlone = atStake && readout && status?.kind === "connected" && isDeserted(readout, presenter.localSeats.value);
  const unplugged = controls.assigned.value && assignmentProblem(controls.controllers.value, controls.assigned.value);
  const seconds = play.kind === "replay" ? Math.floor(play.session.tick / TICKS_PER_SECOND) : 0;
  function restart(): void {
    if (play?.kind === "local") play.session.rematch();
    navigation.back();
  }
  return (
    <Panel title={play.kind === "online" || isHandsOff(navigation.page.value) ? "Menu" : "Paused"}>
      {atStake && readout && <AbsenceNotices readout={readout} />}
      {atStake && (
        <p class="warning">
          {!isAlone
            ? "This menu does not pause an online match. Your giraffe is standing there."
            : room?.pause?.cause === "restart"
              ? "Leaving ends it now, and costs you nothing."
              : "You can leave without waiting. You then lose only if they come back in time."}
        </p>
      )}
      {play.kind === "local" && unplugged && <p class="warning">{unplugged}</p>}
      <PictureNotice />
      <Button action="resume" icon="play" primary back onPress={navigation.back}>
        Resume
      </Button>
      <CameraChooser />
      <div class="pairs">
        <MenuButton menu="options">Options</MenuButton>
        <MenuButton menu="help">How to play</MenuButton>
        {warmingUp && (
          <Button action="stop-warm-up" onPress={visit.stopWarmUp}>
            Stop warming up
          </Button>
        )}
        {party && !warmingUp && isUnderWay(visit.play.current.value.phase) && (
          <MenuButton menu="party">The party</MenuButton>
        )}
        {play.kind === "local" && (
          <Button action="restart" onPress={restart}>
            Start again
          </Button>
        )}
        <LeaveButton>{atStake && !isAlone ? "Forfeit and leave" : party ? "Leave the party" : "Leave"}</LeaveButton>
      </div>
      {play.kind === "online" && (
        <CopyLink label="Link for spectators" route={{ page: "watch", id: play.current.value.ticket.matchId }} />
      )}
      {play.kind === "replay" && play.replayId && (
        <CopyLink label="Link to this replay" route={{ page: "replay", id: play.replayId }} />
      )}
      {play.kind === "replay" && play.replayId && seconds > 0 && (
        <CopyLink
          label={`Link to this moment, ${clockTime(seconds)}`}
          route={{ page: "replay", id: play.replayId, seconds }}
        />
      )}
      <ReportRival />
    </Panel>
  );
}
