import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import type { Play } from "../../app/model/play.ts";
import type { Readout } from "../../app/display/readout.ts";
import { LeaveButton, MenuButton } from "../widgets/buttons.tsx";
import { ControlsOverlay } from "./controls-overlay.tsx";
import { useApp, useVisit } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { CameraChooser } from "../widgets/camera-choice.tsx";
import { LineBar, WarmUpBar } from "../room/bar.tsx";
import { CheerBar } from "../room/cheers.tsx";
import type { VisitProps } from "../room/parts.tsx";
import { Advice } from "./advice.tsx";
import { Banner } from "./banner.tsx";
import { EveningScore, InstantReplayFrame, ProgrammeLabel } from "./broadcast.tsx";
import { Callouts } from "./callouts.tsx";
import { ControlsHint } from "./controls-hint.tsx";
import { EventLog } from "./event-log.tsx";
import { HarmGlow } from "./harm-glow.tsx";
import { LessonPrompt } from "./lesson-prompt.tsx";
import { NameTags } from "./name-tags.tsx";
import { NetStatus } from "./net-status.tsx";
import { AbsenceNotices, LinkNotices, PictureNotice } from "./notices.tsx";
import { PracticeBoard } from "./practice-board.tsx";
import { ReplayBar } from "./replay-bar.tsx";
import { Scoreboard } from "./scoreboard.tsx";
import { useClearArea } from "../hooks/use-clear-area.ts";
import { useIdle } from "../hooks/use-idle.ts";
import { hasWayBack, isHandsOff } from "../../app/model/page.ts";

export function Hud(): JSX.Element | null {
  const { presenter, navigation } = useApp();
  const play = presenter.play.value;
  const readout = presenter.readout.value;
  // The waiting screen would hide it, and rendering both at once is a long task on a slow phone.
  if (!play || !readout || navigation.screen.value === "waiting") return null;
  // A rematch gets a new HUD, with no state from the last match.
  return <MatchHud key={readout} play={play} readout={readout} />;
}

function MatchHud({ play, readout }: { play: Play; readout: Readout }): JSX.Element {
  const { presenter, navigation, settings, controls } = useApp();
  const { hud } = settings.current.value;
  const fighting = presenter.localSeats.value.length > 0;
  const idle = useIdle();
  const learning = fighting && modeOf(readout.setup.mode).hasLessons;
  const drill = play.kind === "local" ? play.drill : undefined;
  const you = presenter.ownSeat.value;
  const touch = fighting && (controls.assigned.value ?? [controls.lastUsed.value]).includes("touch");
  const grabResting = useComputed(() => (readout.fighters[presenter.ownSeat.value ?? -1]?.holdRest.value ?? 0) > 0);
  const visit = useVisit();
  const shown = navigation.screen.value === "match";
  const party = visit?.kind.value === "party" && visit.play === play ? visit : undefined;
  const online = visit?.play ?? (play.kind === "online" ? play : undefined);
  const { clean, activity } = navigation.page.value;
  const programme = activity.kind === "tv" && activity.programme;
  const trackball = presenter.cameras.value[presenter.camera.value]?.name === "trackball";
  const reconnecting = useComputed(() => !clean && online?.current.value.status.kind === "reconnecting");
  const element = useRef<HTMLDivElement>(null);
  useClearArea(element, touch);
  return (
    <>
      <div
        ref={element}
        class="hud"
        inert={!shown}
        data-mode={readout.setup.mode}
        data-touch={touch}
        data-grab-resting={grabResting}
        data-trackball={trackball}
        data-reconnecting={reconnecting}
        data-replaying={presenter.replaying}
      >
        {you !== undefined && <HarmGlow key={you} readout={readout} seat={you} />}
        <ControlsOverlay controls={controls} />
        <NameTags readout={readout} />
        {hud.callouts && <Callouts key={readout.seeks.value} />}
        <InstantReplayFrame />
        <div class="hud-top" data-lesson={learning}>
          {learning ? (
            <LessonPrompt readout={readout} />
          ) : drill ? (
            <PracticeBoard readout={readout} drill={drill} />
          ) : (
            <Scoreboard readout={readout} />
          )}
          <div class="hud-corner row" data-labelled={!!programme}>
            {programme && <ProgrammeLabel programme={programme} />}
            {play.kind === "online" && !clean && <NetStatus play={play} />}
            {!clean && <MenuButton menu="pause" icon="menu" label="Menu (Esc)" skipFocus />}
          </div>
          <div class="hud-room">
            {shown && visit && play.kind === "local" && <WarmUpBar visit={visit} />}
            {shown && hasWayBack(navigation.page.value) && (
              <LeaveButton action="back" icon="back" skipFocus>
                Back
              </LeaveButton>
            )}
          </div>
          <div class="hud-notices">
            <PictureNotice />
            {online && !clean && <LinkNotices play={online} />}
            {!clean && <AbsenceNotices readout={readout} />}
          </div>
        </div>
        <Banner key={`banner ${readout.seeks.value}`} readout={readout} />
        <div class="hud-bottom">
          {hud.captions && <Caption />}
          <Advice readout={readout} />
          {fighting && hud.hints && !learning && <ControlsHint readout={readout} />}
          <div class="hud-tools" data-idle={idle}>
            {!clean && <CameraBar choosable={!fighting && !party?.own.value} touch={touch} />}
            {play.kind === "replay" && !isHandsOff(navigation.page.value) && <ReplayBar play={play} />}
          </div>
          {clean && party && <EveningScore visit={party} />}
          {shown && !clean && party && <PartyTools visit={party} readout={readout} fighting={fighting} />}
        </div>
      </div>
      <EventLog />
    </>
  );
}

/** A fighter has them only while its hands are free. */
function PartyTools({
  visit,
  readout,
  fighting,
}: VisitProps & { readout: Readout; fighting: boolean }): JSX.Element | null {
  const phase = readout.phase.value;
  if (fighting && phase !== "roundOver" && phase !== "finished") return null;
  return (
    <div class="party-tools wrap">
      {(!fighting || phase === "finished") && <LineBar visit={visit} />}
      {visit.own.value && <CheerBar visit={visit} />}
    </div>
  );
}

function Caption(): JSX.Element | null {
  const text = useApp().engine.value?.narrator.caption.value;
  return text ? (
    <p class="caption">
      <span>{text}</span>
    </p>
  ) : null;
}

/** A fighter chooses a camera in the menu, and has the screen free of buttons. */
function CameraBar({ choosable, touch }: { choosable: boolean; touch: boolean }): JSX.Element | null {
  const { presenter, engine, navigation } = useApp();
  const trackball =
    presenter.cameras.value[presenter.camera.value]?.name === "trackball" && engine.value?.scene.trackball;
  const isTv = navigation.page.value.activity.kind === "tv";
  if (!choosable && !isTv && !trackball) return null;
  return (
    <div class="camera-bar wrap">
      {choosable && <CameraChooser />}
      {isTv && (
        <MenuButton menu="live" skipFocus>
          All matches
        </MenuButton>
      )}
      {trackball && (
        <>
          <Button action="trackball-reset" onPress={() => trackball.reset()}>
            Reset view
          </Button>
          {touch ? (
            <p class="hint plate">Drag the upper half to orbit</p>
          ) : (
            <Button action="trackball-orthographic" onPress={() => trackball.toggleOrthographic()}>
              Orthographic
            </Button>
          )}
        </>
      )}
    </div>
  );
}
