import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { BOT_IDS, botOf } from "../../../shared/bots/registry.ts";
import { clamp } from "../../../shared/math/scalar.ts";
import { MAX_SEATS, MIN_SEATS, type Mode, type SeatKind } from "../../../shared/protocol/setup.ts";
import { modeOf, OPEN_MODE_IDS } from "../../../shared/sim/modes/modes.ts";
import { assignmentProblem, suggestControllers } from "../../input/assignment.ts";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";
import { Face } from "../parts/face.tsx";
import { binderOf, Choice, ChoiceField, countsFrom, Switch } from "../parts/fields.tsx";
import { Panel, type MenuProps } from "../parts/panel.tsx";

interface Form {
  readonly mode: Mode;
  readonly place: "local" | "online";
  readonly listed: boolean;
  /** It applies as far as the mode allows. */
  readonly giraffes: number;
  /** One for each possible seat, so that a choice survives a change of mode. */
  readonly kinds: readonly SeatKind[];
  /** By seat, where the players have overruled the suggestion. */
  readonly controllerIds: Readonly<Record<number, string>>;
}

/** Outlives the screen, so that the next match starts from the last one's set-up. */
const form = signal<Form>({
  mode: OPEN_MODE_IDS[0]!,
  place: "local",
  listed: true,
  giraffes: MIN_SEATS,
  kinds: ["human", ...Array<SeatKind>(MAX_SEATS - 1).fill(`bot:${BOT_IDS[1]}`)],
  controllerIds: {},
});

function change(changes: Partial<Form>): void {
  form.value = { ...form.value, ...changes };
}

const MODES = OPEN_MODE_IDS.map((mode) => [mode, modeOf(mode).name] as const);
const PLACES = [
  ["local", "This machine"],
  ["online", "Online"],
] as const;
const KINDS = [["human", "Person"] as const, ...BOT_IDS.map((id) => [`bot:${id}`, `${botOf(id).name} bot`] as const)];

export function CustomScreen({ onBack }: MenuProps): JSX.Element {
  const { navigation, controls } = useApp();
  const { mode, place, listed, giraffes, kinds, controllerIds } = form.value;
  const bind = binderOf(form.value, change);
  const { min, max } = modeOf(mode).seats;
  const seats = kinds.slice(0, clamp(giraffes, min, max));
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
    <Panel title="Custom match" onBack={onBack} wide footer={footer}>
      <ChoiceField label="Mode" action="mode" options={MODES} {...bind("mode")} />
      <p class="note">{modeOf(mode).description}</p>
      {min < max && (
        <ChoiceField
          label="Giraffes"
          action="giraffes"
          options={countsFrom(min, max)}
          {...bind("giraffes")}
          value={seats.length}
        />
      )}
      <ChoiceField label="Where" action="place" options={PLACES} {...bind("place")} />
      {place === "online" && <Switch label="Public" detail="Anyone can find it, and its replay" {...bind("listed")} />}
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
