import type { JSX } from "preact";
import { EASIEST_BOT } from "../../../shared/bots/registry.ts";
import { alternativeTo, type Failure } from "../../app/model/failure.ts";
import { frontOf } from "../../app/model/page.ts";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { LeaveButton, StartButton } from "../widgets/buttons.tsx";
import { CopyLink } from "../widgets/copy-link.tsx";
import { Face } from "../parts/face.tsx";
import { Panel } from "../parts/panel.tsx";
import { reloadPage } from "../../app/platform/page-guards.ts";
import { duelWith } from "../../app/model/plan.ts";

const REMEDIES: Readonly<Record<Failure["remedy"], string>> = {
  retry: "Try again",
  reload: "Reload",
  watch: "Watch instead",
  requeue: "Queue again",
  rejoin: "Play here",
  none: "",
};

export function FailureScreen(): JSX.Element | null {
  const { navigation, engineState } = useApp();
  const activity = frontOf(navigation.page.value.activity);
  if (activity.kind !== "failed") return null;
  const { failure, next } = activity;
  const { title, remedy, replayId } = failure;
  const alternative = engineState.value !== "failed" && alternativeTo(failure);
  const applyRemedy = remedy === "reload" ? reloadPage : next && (() => navigation.start(next));
  const footer = (
    <>
      <LeaveButton action="back" back primary={!applyRemedy}>
        {activity === navigation.page.value.activity ? "Menu" : "Back"}
      </LeaveButton>
      {alternative === "quickMatch" && (
        <StartButton action="quick-match" plan={{ kind: "quickMatch" }}>
          Quick match
        </StartButton>
      )}
      {alternative === "bot" && (
        <StartButton action="bot-instead" plan={duelWith(EASIEST_BOT)}>
          Play a bot
        </StartButton>
      )}
      {replayId && (
        <StartButton action="watch-replay" plan={{ kind: "replay", source: replayId }}>
          Replay
        </StartButton>
      )}
      {applyRemedy && (
        <Button action={remedy} primary onPress={applyRemedy}>
          {REMEDIES[remedy]}
        </Button>
      )}
    </>
  );
  return (
    <Panel title={title} footer={footer}>
      <Explanation failure={failure} />
      {replayId && <CopyLink label="Link to the replay" route={{ page: "replay", id: replayId }} />}
    </Panel>
  );
}

/** For a page that has no app to go back to. */
export function FatalFailure({ failure }: { failure: Failure }): JSX.Element {
  return (
    <main class="screen">
      <Panel title={failure.title}>
        <Explanation failure={failure} />
      </Panel>
    </main>
  );
}

function Explanation({ failure: { cause, detail, remedy } }: { failure: Failure }): JSX.Element {
  return (
    <div class="remark" role="alert" data-cause={cause}>
      <Face mood={remedy === "watch" ? "dazed" : "down"} />
      <p>{detail}</p>
    </div>
  );
}
