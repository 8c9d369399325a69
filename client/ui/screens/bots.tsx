import type { JSX } from "preact";
import { BOT_LEVELS, type BotLevel } from "../../../shared/protocol/setup.ts";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { Face, type FaceMood } from "../parts/face.tsx";
import { Panel } from "../parts/panel.tsx";
import { BOT_NAMES } from "../words/formats.ts";
import { duelWith, TUTORIAL } from "../../app/model/plan.ts";

const CHARACTERS: Readonly<Record<BotLevel, readonly [FaceMood, string]>> = {
  easy: ["dazed", "Has only recently noticed his neck."],
  normal: ["calm", "Dodges, snacks and hits back."],
  hard: ["cross", "Has ruled this tree for eleven years."],
};

export function BotsScreen(): JSX.Element {
  const { navigation, settings } = useApp();
  function fight(botLevel: BotLevel): void {
    settings.change("player", { botLevel });
    navigation.start(duelWith(botLevel));
  }
  return (
    <Panel title="Pick a rival" closable>
      {BOT_LEVELS.map((level) => (
        <div key={level} class="rival">
          <Face seat={1} mood={CHARACTERS[level][0]} />
          <Button
            action={`bot-${level}`}
            primary={level === settings.current.peek().player.botLevel}
            detail={CHARACTERS[level][1]}
            onPress={() => fight(level)}
          >
            {BOT_NAMES[level]}
          </Button>
        </div>
      ))}
      <Button action="tutorial" onPress={() => navigation.start(TUTORIAL)}>
        New here? Two-minute tutorial
      </Button>
    </Panel>
  );
}
