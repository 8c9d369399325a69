import type { JSX } from "preact";
import type { Trouble } from "../../app/model/failure.ts";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { CopyLink } from "../widgets/copy-link.tsx";
import { Face } from "../parts/face.tsx";
import { Panel } from "../parts/panel.tsx";

const REMEDIES: Readonly<Record<Trouble["remedy"], string>> = {
  retry: "Try again",
  reload: "Reload",
  watch: "Watch instead",
  requeue: "Queue again",
  none: "",
};

export function TroubleScreen(): JSX.Element | null {
  const { navigation, launcher, engineState } = useApp();
  const trouble = navigation.trouble.value;
  if (!trouble) return null;
  const { cause, title, remedy, applyRemedy, replayId } = trouble;
  const footer = (
    <>
      <Button action="back" back primary={!applyRemedy} onPress={() => launcher.cancel()}>
        Menu
      </Button>
      {cause === "unreachable" && engineState.value !== "failed" && (
        <Button action="bot-instead" onPress={() => launcher.playLocally("duel", ["human", "bot:easy"])}>
          Play a bot
        </Button>
      )}
      {replayId && (
        <Button action="watch-replay" onPress={() => launcher.follow({ page: "replay", id: replayId })}>
          Replay
        </Button>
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
      <Explanation trouble={trouble} />
      {replayId && <CopyLink label="Link to the replay" route={{ page: "replay", id: replayId }} />}
    </Panel>
  );
}

/** For a page that has no app to go back to. */
export function FatalTrouble({ trouble }: { trouble: Trouble }): JSX.Element {
  return (
    <main class="screen">
      <Panel title={trouble.title}>
        <Explanation trouble={trouble} />
      </Panel>
    </main>
  );
}

function Explanation({ trouble: { cause, detail, remedy } }: { trouble: Trouble }): JSX.Element {
  return (
    <div class="remark" role="alert" data-cause={cause}>
      <Face mood={remedy === "watch" ? "dazed" : "down"} />
      <p>{detail}</p>
    </div>
  );
}
