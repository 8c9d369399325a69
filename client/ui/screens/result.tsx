import type { ComponentChildren, JSX } from "preact";
import { botOf } from "../../../shared/bots/registry.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import type { Tally } from "../../../shared/protocol/giraffe-fields.ts";
import type { GiraffeView } from "../../../shared/protocol/view.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import { reviewOf, type Review } from "../../app/coaching/mistakes.ts";
import { nextStepOf, type NextStep } from "../../app/coaching/next-step.ts";
import { latestNotice, type OnlinePlay, type Play } from "../../app/model/play.ts";
import type { Readout } from "../../app/display/readout.ts";
import { useApp, useVisit } from "../hooks/use-app.ts";
import { LinkNotices } from "../hud/notices.tsx";
import { BestMoment } from "../widgets/best-moment.tsx";
import { Button } from "../parts/button.tsx";
import { LeaveButton, StartButton } from "../widgets/buttons.tsx";
import { CopyLink } from "../widgets/copy-link.tsx";
import { Face, type FaceMood } from "../parts/face.tsx";
import { Panel } from "../parts/panel.tsx";
import { ReportRival } from "../widgets/report-name.tsx";
import { SeatName, seatStyle } from "../parts/seat-name.tsx";
import { signed, UNRATED } from "../words/ratings.ts";
import { reviewWordsOf } from "../words/review.ts";
import { verdictOf } from "../words/verdict.ts";
import { isolated } from "../../isolated.ts";
import { listOf } from "../words/formats.ts";
import { practice } from "../../app/model/plan.ts";
import { useFightBot } from "./bots.tsx";

const STATISTICS: Readonly<Record<keyof Tally, string>> = {
  blows: "Blows",
  damage: "Damage",
  hardestBlow: "Hardest blow",
  blocks: "Blocks",
  dodges: "Dodges",
  holds: "Holds",
  licks: "Licks",
  leaves: "Leaves",
};

export function ResultScreen(): JSX.Element | null {
  const { presenter } = useApp();
  const play = presenter.play.value;
  const readout = presenter.readout.value;
  const frame = presenter.frame();
  const visit = useVisit();
  if (!play || !readout || !frame) return null;
  const { headline, reason } = verdictOf(frame, readout.decidingEvents.value, presenter.localSeats.value);
  // With several people at one machine, advise one who lost.
  const seats = presenter.localSeats.value;
  const seat = seats.find((each) => !frame.view.giraffes[each]!.won) ?? seats[0];
  const { isContest, hasLessons } = modeOf(frame.setup.mode);
  const advised = seat !== undefined && isContest && frame.view.ending !== "forfeit";
  const review = advised ? reviewOf(readout.fighters[seat]!.mistakes, frame.view.giraffes[seat]!) : undefined;
  // Another match would give up the place in the queue.
  const warmingUp = visit?.warmUp.value === "on";
  const you = warmingUp ? undefined : presenter.ownSeat.value;
  const replaySource = play.kind === "local" ? !hasLessons && play.session : latestNotice(play, "saved")?.replayId;
  const step = you === undefined ? undefined : nextStepOf(frame, you, review);
  const won = you !== undefined && frame.view.giraffes[you]!.won;
  return (
    <Panel title={headline} footer={<WhatNext play={play} readout={readout} step={step} advancing={won && !!step} />}>
      <p class="reason">{reason}</p>
      {review && (
        <MatchAdvice review={review}>
          {seats.length > 1 && <SeatName seat={seat!} name={frame.seats[seat!]!.name} />}
        </MatchAdvice>
      )}
      {replaySource && <BestMoment source={replaySource} />}
      <Statistics frame={frame} />
      {play.kind === "online" && <Record play={play} readout={readout} />}
    </Panel>
  );
}

function MatchAdvice({ review, children }: { review: Review; children: ComponentChildren }): JSX.Element {
  const { finding, remedy } = reviewWordsOf(review);
  return (
    <p class="match-advice" data-advice={review.point}>
      {children} <b>{finding}</b> {remedy}
    </p>
  );
}

function Statistics({ frame: { view, seats, setup } }: { frame: Frame }): JSX.Element {
  const you = useApp().presenter.ownSeat.value;
  const mood = ({ won, condition }: GiraffeView): FaceMood => {
    if (won) return view.ending === "affection" ? "smitten" : "happy";
    return condition === "knockedOut" ? "down" : "dazed";
  };
  const tallies = Object.entries(STATISTICS).map(([key, label]) => ({
    key,
    label,
    values: view.giraffes.map(({ tally }) => tally[key as keyof Tally]),
  }));
  const rounds = { key: "rounds", label: "Rounds", values: view.giraffes.map(({ roundsWon }) => roundsWon) };
  const rows = [rounds, ...tallies].filter(
    ({ key, values }) => values.some(Boolean) || key === (modeOf(setup.mode).isForaging ? "leaves" : "blows"),
  );
  return (
    <table class="table statistics">
      <thead>
        <tr>
          <td />
          {view.giraffes.map((giraffe, seat) => (
            <th key={seat} scope="col" data-won={giraffe.won} style={seatStyle(seat)}>
              <Face seat={seat} mood={mood(giraffe)} />
              {seat === you && <b class="you">you</b>}
              <bdi class="name">{seats[seat]?.name}</bdi>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ key, label, values }) => (
          <tr key={key} data-statistic={key}>
            <th scope="row">{label}</th>
            {values.map((value, seat) => (
              <td key={seat} data-best={value > 0 && value === Math.max(...values)}>
                {value}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** What the server has kept of the match. */
function Record({ play, readout }: { play: OnlinePlay; readout: Readout }): JSX.Element {
  const saved = latestNotice(play, "saved");
  const delayed = latestNotice(play, "saveDelayed");
  return (
    <>
      {saved?.ratings.map(({ seat, before, after }) => (
        <p key={seat} class="rating" data-seat={seat}>
          <bdi class="name">{readout.fighters[seat]?.name}</bdi>
          <span>
            rating {Math.round(after)} <b>({signed(Math.round(after) - Math.round(before))})</b>
          </span>
        </p>
      ))}
      {saved?.unrated && (
        <p class="note" data-unrated={saved.unrated}>
          {UNRATED[saved.unrated]}
        </p>
      )}
      {saved && <CopyLink label="Saved. Link to the replay" route={{ page: "replay", id: saved.replayId }} />}
      {!saved && delayed && <p class="warning">The server cannot save this match just now. It keeps trying.</p>}
      <LinkNotices play={play} />
      {latestNotice(play, "welcome")?.private === false && <ReportRival />}
    </>
  );
}

interface WhatNextProps {
  play: Play;
  readout: Readout;
  step: NextStep | undefined;
  /** The step is a harder opponent, and so is the primary button. */
  advancing: boolean;
}

function WhatNext({ play, readout, step, advancing }: WhatNextProps): JSX.Element {
  const { presenter } = useApp();
  const [seat] = presenter.localSeats.value;
  const saved = latestNotice(play, "saved");
  const obstacle = play.kind === "online" ? rematchObstacle(play, readout) : undefined;
  const visit = useVisit();
  const readiness = visit?.play === play ? visit.readiness : undefined;
  const asked = readiness?.ready.value ?? false;
  const eager = readout.fighters.filter(
    (fighter, at) => readout.setup.seats[at] === "human" && at !== seat && fighter.wantsRematch.value,
  );
  const wish = asked
    ? "Waiting for an answer…"
    : eager.length > 0 && `Rematch? ${listOf(eager.map(({ name }) => isolated(name.value)))} would like one.`;
  const graduate = play.kind === "local" && modeOf(readout.setup.mode).hasLessons;
  const rematch = !graduate && !obstacle && (play.kind === "local" || seat !== undefined);
  return (
    <>
      {(obstacle || wish) && (
        <p class="rematch-state" role="status">
          {obstacle ?? wish}
        </p>
      )}
      {visit && !readiness ? (
        <Button action="stop-warm-up" back onPress={visit.stopWarmUp}>
          {visit.ending.value ? "Back" : "Back to the queue"}
        </Button>
      ) : (
        <LeaveButton back>Menu</LeaveButton>
      )}
      {saved && (
        <StartButton action="watch-replay" plan={{ kind: "replay", source: saved.replayId }}>
          Replay
        </StartButton>
      )}
      {rematch && play.kind !== "replay" && (
        <Button
          action={asked ? "withdraw-rematch" : "rematch"}
          done={asked}
          twice="ignored"
          icon={asked ? "tick" : "again"}
          primary={!advancing}
          onPress={() => (play.kind === "local" ? play.session.rematch() : readiness?.set(!asked))}
        >
          Rematch{asked && <i class="undo"> undo</i>}
        </Button>
      )}
      {step && <NextStepButton step={step} primary={advancing} />}
      {obstacle && !advancing && seat !== undefined && latestNotice(play, "welcome")?.quick && (
        <StartButton action="quick-match" icon="bolt" primary plan={{ kind: "quickMatch" }}>
          New rival
        </StartButton>
      )}
    </>
  );
}

function NextStepButton({ step, primary }: { step: NextStep; primary: boolean }): JSX.Element {
  const fight = useFightBot();
  if (step.kind === "person") {
    return (
      <StartButton action="quick-match" icon="bolt" primary={primary} plan={{ kind: "quickMatch" }}>
        Play a person
      </StartButton>
    );
  }
  if (step.kind === "practice") {
    return (
      <StartButton action="practice" primary={primary} plan={practice(step.drill)}>
        Practice
      </StartButton>
    );
  }
  return (
    <Button action={`bot-${step.bot}`} icon="bot" primary={primary} onPress={() => fight(step.bot)}>
      {primary ? "Next" : "Try"}: {botOf(step.bot).name} bot
    </Button>
  );
}

function rematchObstacle(play: OnlinePlay, { fighters }: Readout): string | undefined {
  const gone = fighters.find(({ presence }) => presence.value === "left");
  if (latestNotice(play, "draining")) return "No rematch: the server is shutting down.";
  if (gone) return `${isolated(gone.name.value)} has left.`;
  return play.current.value.status.kind === "ended" ? "This match has closed." : undefined;
}
