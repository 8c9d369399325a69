import type { JSX } from "preact";
import { BOT_IDS, botOf } from "../../../shared/bots/registry.ts";
import { MAX_MEMBERS, MAX_ROUNDS_TO_WIN, ROTATIONS, type PartyRules } from "../../../shared/protocol/party.ts";
import { modeOf, OPEN_MODE_IDS } from "../../../shared/sim/modes/modes.ts";
import { Button } from "../parts/button.tsx";
import { binderOf, ChoiceField, countsFrom, Switch } from "../parts/fields.tsx";
import type { VisitProps } from "./parts.tsx";
import { ROTATION_NAMES } from "./words.ts";

const MODES = OPEN_MODE_IDS.map((mode) => [mode, modeOf(mode).name] as const);
const ROUNDS = countsFrom(1, MAX_ROUNDS_TO_WIN);
const ORDERS = ROTATIONS.map((rotation) => [rotation, ROTATION_NAMES[rotation]] as const);

/** For the leader. Each control shows what the server has accepted. */
export function RulesForm({ visit, rules }: VisitProps & { rules: PartyRules }): JSX.Element {
  const bind = binderOf(rules, (changes) => visit.lead({ kind: "set", ...changes }));
  return (
    <section class="party-rules stack" aria-label="Rules">
      <ChoiceField label="Mode" action="mode" options={MODES} {...bind("mode")} />
      {modeOf(rules.mode).isContest && (
        <ChoiceField label="Rounds to win" action="rounds" options={ROUNDS} {...bind("rounds")} />
      )}
      <ChoiceField label="Order" action="rotation" options={ORDERS} {...bind("rotation")} />
      <Switch label="Locked" detail="Newcomers can only watch" {...bind("locked")} />
    </section>
  );
}

export function AddBot({ visit }: VisitProps): JSX.Element {
  const full = visit.play.current.value.room.members.length >= MAX_MEMBERS;
  return (
    <div class="field add-bot" role="group" aria-label="Add a bot">
      <span>{full ? "The party is full" : "Add a bot"}</span>
      <div>
        {BOT_IDS.map((id) => (
          <Button
            key={id}
            action={`add-bot-${id}`}
            disabled={full}
            onPress={() => visit.lead({ kind: "addBot", level: id })}
          >
            {botOf(id).name}
          </Button>
        ))}
      </div>
    </div>
  );
}
