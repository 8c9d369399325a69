import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { asksLowQuality } from "../../app/platform/route.ts";
import type { AudioSettings } from "../../audio/settings.ts";
import { hasVoice } from "../../narrator/speech.ts";
import { ControlsOptions } from "./options/controls-options.tsx";
import type { Settings } from "../../settings/settings.ts";
import { useApp } from "../hooks/use-app.ts";
import { ConfirmButton } from "../parts/confirm-button.tsx";
import { binderOf, boundTo, Choice, ChoiceField, Slider, Switch } from "../parts/fields.tsx";
import { NameField } from "../widgets/name-field.tsx";
import { Panel, type MenuProps } from "../parts/panel.tsx";

const TABS = [
  ["game", "Game"],
  ["picture", "Picture"],
  ["sound", "Sound"],
  ["controls", "Controls"],
] as const;
const SECTIONS = { game: GameOptions, picture: PictureOptions, sound: SoundOptions, controls: ControlsOptions };

export function OptionsScreen({ onBack }: MenuProps): JSX.Element {
  const tab = useSignal<keyof typeof SECTIONS>("game");
  const Section = SECTIONS[tab.value];
  const tabs = <Choice label="Section" action="options" options={TABS} {...boundTo(tab)} />;
  return (
    <Panel title="Options" onBack={onBack} wide tabs={tabs}>
      <Section />
    </Panel>
  );
}

function useSection<Name extends keyof Settings>(name: Name): ReturnType<typeof binderOf<Settings[Name]>> {
  const { settings } = useApp();
  return binderOf(settings.current.value[name], (changes) => settings.change(name, changes));
}

const HUD_SWITCHES: readonly (readonly [keyof Settings["hud"], string, string])[] = [
  ["hints", "Hints", "The keys at the start of a match, and tips when a swing fails"],
  ["callouts", "Call-outs", "Damage, blocks and dodges where they happen"],
  ["captions", "Captions", "What the documentary's narrator says"],
  ["instantReplays", "Instant replays", "The blow that ends a round, again in slow motion"],
  ["cheers", "Cheers", "The cheers and taunts of others in a party"],
  ["netGraph", "Net graph", "Ping, rollbacks and traffic when online"],
];

function GameOptions(): JSX.Element {
  const { settings } = useApp();
  const hud = useSection("hud");
  const { reducedMotion } = settings.current.value.scene;
  return (
    <>
      <label class="field">
        <span>Name</span>
        <NameField />
      </label>
      {HUD_SWITCHES.map(([key, label, detail]) => (
        <Switch
          key={key}
          label={label}
          detail={
            key === "instantReplays" && reducedMotion
              ? "None are shown while Reduced motion is on, under Picture"
              : detail
          }
          {...hud(key)}
        />
      ))}
      <ConfirmButton
        action="reset-options"
        question="Press again to reset, key bindings too"
        onPress={() => settings.reset()}
      >
        Reset all options
      </ConfirmButton>
    </>
  );
}

const QUALITY_NAMES = [
  ["auto", "Auto"],
  ["low", "Low"],
  ["medium", "Medium"],
  ["high", "High"],
] as const;

function PictureOptions(): JSX.Element {
  const [scene, hud] = [useSection("scene"), useSection("hud")];
  return (
    <>
      <ChoiceField label="Quality" action="quality" options={QUALITY_NAMES} {...scene("quality")} />
      {asksLowQuality(location.href) && <p class="note">The picture stays low while the address has “quality=low”.</p>}
      <Switch label="Blood" detail="Off leaves only bruises" {...scene("blood")} />
      <Switch
        label="Reduced motion"
        detail="No shake, cuts, slow motion or bouncing text"
        {...scene("reducedMotion")}
      />
      <Switch label="Large text" {...hud("largeText")} />
    </>
  );
}

const VOLUMES: readonly (readonly [keyof AudioSettings, string])[] = [
  ["master", "Everything"],
  ["effects", "Thuds and tongues"],
  ["ambience", "Wind and birds"],
  ["narrator", "Narrator"],
];

function SoundOptions(): JSX.Element {
  const audio = useSection("audio");
  return (
    <>
      {VOLUMES.map(([key, label]) => (
        <Slider key={key} label={label} {...audio(key)} />
      ))}
      <p class="note">
        {hasVoice()
          ? "The narrator speaks with the Documentary camera, and over instant replays."
          : "This browser has no English voice of its own, so the narrator has only captions."}
      </p>
    </>
  );
}
