import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { BOT_LEVELS, SEAT_COUNTS, type Mode, type SeatKind } from "../../../shared/protocol/setup.ts";
import { assignmentProblem, suggestControllers } from "../../input/assignment.ts";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { Face } from "../parts/face.tsx";
import { Choice, ChoiceField, Switch } from "../parts/fields.tsx";
import { Panel } from "../parts/panel.tsx";
import { BOT_NAMES, MODE_NAMES } from "../words/formats.ts";

const RULES = {
  duel: "Two giraffes. The first to take two rounds wins, unless they fall in love.",
  brawl: "Three or four giraffes. The last one standing wins.",
  browse: "Two friends against the clock: one pulls a branch down and the other eats.",
} as const satisfies Partial<Record<Mode, string>>;

interface Form {
  readonly mode: keyof typeof RULES;
  readonly place: "local" | "online";
  readonly listed: boolean;
  readonly brawlers: number;
  /** One for each possible seat, so that a choice survives a change of mode. */
  readonly kinds: readonly SeatKind[];
  /** By seat, where the players have overruled the suggestion. */
  readonly controllerIds: Readonly<Record<number, string>>;
}

/** Outlives the screen, so that the next match starts from the last one's set-up. */
const form = signal<Form>({
  mode: "duel",
  place: "local",
  listed: true,
  brawlers: SEAT_COUNTS.brawl.min,
  kinds: ["human", "bot:normal", "bot:normal", "bot:normal"],
  controllerIds: {},
});

function change(changes: Partial<Form>): void {
  form.value = { ...form.value, ...changes };
}

const MODES = (Object.keys(RULES) as Form["mode"][]).map((mode) => [mode, MODE_NAMES[mode]] as const);
const BRAWLERS = [SEAT_COUNTS.brawl.min, SEAT_COUNTS.brawl.max].map((count) => [count, count] as const);
const PLACES = [
  ["local", "This machine"],
  ["online", "Online"],
] as const;
const KINDS = [
  ["human", "Person"] as const,
  ...BOT_LEVELS.map((level) => [`bot:${level}`, `${BOT_NAMES[level]} bot`] as const),
];

export function CustomScreen(): JSX.Element {
  const { navigation, controls } = useApp();
  const { mode, place, listed, brawlers, kinds, controllerIds } = form.value;
  const seats = kinds.slice(0, mode === "brawl" ? brawlers : SEAT_COUNTS[mode].min);
  const people = [...seats.keys()].filter((seat) => seats[seat] === "human");
  const sharing = place === "local" && people.length > 1;
  const controllers = controls.controllers.value;
  const suggested = suggestControllers(controllers, people.length);
  const chosen = people.map((seat, player) => controllerIds[seat] ?? suggested[player]);
  const problem = sharing ? assignmentProblem(controllers, chosen) : undefined;

  function start(): void {
    if (place === "online") navigation.start({ kind: "create", request: { mode, seats, private: !listed } });
    else
      navigation.start({
        kind: "local",
        mode,
        seats,
        controllerIds: sharing ? chosen.filter((id) => id !== undefined) : undefined,
      });
  }

  const footer = (
    <>
      <p class={problem ? "warning" : "note"} role="status">
        {problem ?? summary(place, people.length)}
      </p>
      <Button action="start" icon="play" primary disabled={problem !== undefined} onPress={start}>
        Start
      </Button>
    </>
  );
  return (
    <Panel title="Custom match" closable wide footer={footer}>
      <ChoiceField label="Mode" action="mode" options={MODES} value={mode} onChange={(mode) => change({ mode })} />
      <p class="note">{RULES[mode]}</p>
      {mode === "brawl" && (
        <ChoiceField
          label="Giraffes"
          action="giraffes"
          options={BRAWLERS}
          value={brawlers}
          onChange={(brawlers) => change({ brawlers })}
        />
      )}
      <ChoiceField
        label="Where"
        action="place"
        options={PLACES}
        value={place}
        onChange={(place) => change({ place })}
      />
      {place === "online" && (
        <Switch
          label="Public"
          detail="Anyone can find it, and its replay"
          value={listed}
          onChange={(listed) => change({ listed })}
        />
      )}
      {seats.map((kind, seat) => (
        <div key={seat} class="seat-plan">
          <Face seat={seat} />
          <Choice
            label={`Giraffe ${seat + 1}`}
            action={`seat-${seat}`}
            options={KINDS}
            value={kind}
            onChange={(next) => change({ kinds: kinds.with(seat, next) })}
          />
          {sharing && kind === "human" && (
            <Choice
              label={`Controller of giraffe ${seat + 1}`}
              action={`controller-${seat}`}
              options={controllers.map(({ id, label }) => [id, label] as const)}
              value={chosen[people.indexOf(seat)]}
              onChange={(id) => change({ controllerIds: { ...controllerIds, [seat]: id } })}
            />
          )}
        </div>
      ))}
    </Panel>
  );
}

function summary(place: Form["place"], people: number): string {
  if (people === 0) return "The bots play and you watch.";
  if (people === 1) return "Play with keyboard, mouse, pad or touch.";
  return place === "online" ? "You get a link for the others." : "To add a pad, press one of its buttons.";
}
