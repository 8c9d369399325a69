import type { JSX } from "preact";
import { BOT_IDS, botOf } from "../../../shared/bots/registry.ts";
import type { BotId } from "../../../shared/protocol/setup.ts";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { Face } from "../parts/face.tsx";
import { Panel, type MenuProps } from "../parts/panel.tsx";
import { duelWith, TUTORIAL } from "../../app/model/plan.ts";
import { StartButton } from "../widgets/buttons.tsx";

/** Starts a duel, and makes that bot the player's usual rival. */
export function useFightBot(): (id: BotId) => void {
  const { navigation, settings } = useApp();
  return (id) => {
    settings.change("player", { botLevel: id });
    navigation.start(duelWith(id));
  };
}

export function BotsScreen({ onBack }: MenuProps): JSX.Element {
  const { settings } = useApp();
  const fight = useFightBot();
  const usual = settings.current.peek().player.botLevel;
  return (
    <Panel title="Pick a rival" onBack={onBack}>
      {BOT_IDS.map((id) => (
        <div key={id} class="rival">
          <Face seat={1} mood={botOf(id).face} />
          <Button action={`bot-${id}`} primary={id === usual} detail={botOf(id).description} onPress={() => fight(id)}>
            {botOf(id).name}
          </Button>
        </div>
      ))}
      <StartButton action="tutorial" plan={TUTORIAL}>
        New here? Two-minute tutorial
      </StartButton>
    </Panel>
  );
}
