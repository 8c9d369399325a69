import type { JSX } from "preact";
import {
  MAX_MEMBERS,
  MAX_ROUNDS_TO_WIN,
  PARTY_MODES,
  ROTATIONS,
  type PartyRules,
} from "../../../shared/protocol/party.ts";
import { BOT_LEVELS } from "../../../shared/protocol/setup.ts";
import { Button } from "../parts/button.tsx";
import { ChoiceField, Switch } from "../parts/fields.tsx";
import { BOT_NAMES, MODE_NAMES } from "../words/formats.ts";
import type { VisitProps } from "./parts.tsx";
import { ROTATION_NAMES } from "./words.ts";

const MODES = PARTY_MODES.map((mode) => [mode, MODE_NAMES[mode]] as const);
const ROUNDS = Array.from({ length: MAX_ROUNDS_TO_WIN }, (_, less) => [less + 1, less + 1] as const);
const ORDERS = ROTATIONS.map((rotation) => [rotation, ROTATION_NAMES[rotation]] as const);

/** For the leader. Each control shows what the server has accepted. */
export function RulesForm({ visit, rules }: VisitProps & { rules: PartyRules }): JSX.Element {
  const set = (changes: Partial<PartyRules>): void => visit.lead({ kind: "set", ...changes });
  return (
    <section class="party-rules stack" aria-label="Rules">
      <ChoiceField label="Mode" action="mode" options={MODES} value={rules.mode} onChange={(mode) => set({ mode })} />
      {rules.mode !== "browse" && (
        <ChoiceField
          label="Rounds to win"
          action="rounds"
          options={ROUNDS}
          value={rules.rounds}
          onChange={(rounds) => set({ rounds })}
        />
      )}
      <ChoiceField
        label="Order"
        action="rotation"
        options={ORDERS}
        value={rules.rotation}
        onChange={(rotation) => set({ rotation })}
      />
      <Switch
        label="Locked"
        detail="Newcomers can only watch"
        value={rules.locked}
        onChange={(locked) => set({ locked })}
      />
    </section>
  );
}

export function AddBot({ visit }: VisitProps): JSX.Element {
  const full = visit.play.current.value.room.members.length >= MAX_MEMBERS;
  return (
    <div class="field add-bot" role="group" aria-label="Add a bot">
      <span>{full ? "The party is full" : "Add a bot"}</span>
      <div>
        {BOT_LEVELS.map((level) => (
          <Button
            key={level}
            action={`add-bot-${level}`}
            disabled={full}
            onPress={() => visit.lead({ kind: "addBot", level })}
          >
            {BOT_NAMES[level]}
          </Button>
        ))}
      </div>
    </div>
  );
}
