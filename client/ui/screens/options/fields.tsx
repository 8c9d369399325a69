import type { ComponentChildren, JSX } from "preact";
import { VERTEBRAE } from "../../../../shared/protocol/stage.ts";
import { Slider, Switch } from "../../parts/fields.tsx";
import {
  DIRECTIONS,
  halvesOf,
  MAX_DEAD_ZONE,
  ROLES,
  SENSITIVITY,
  type StickFeel,
  type Inversion,
  type Role,
} from "../../../input/settings.ts";

/** One device's settings, and a way to change some of them. */
export interface SectionProps<Section> {
  readonly value: Section;
  readonly change: (changes: Partial<Section>) => void;
}

export const ROLE_LABELS: Readonly<Record<Role, string>> = {
  body: "Body",
  neck: "Neck",
  second: "2nd aim",
  tongue: "Tongue",
};
export const BUTTON_LABELS = { grab: "Grab", lick: "Lick" } as const;

export const DRIVES = [...ROLES.map((role) => [role, ROLE_LABELS[role]] as const), ["none", "Off"] as const];

export function InversionFields({ value, change }: SectionProps<Inversion>): JSX.Element {
  return (
    <>
      <Switch label="Invert left and right" value={value.invertX} onChange={(invertX) => change({ invertX })} />
      <Switch label="Invert up and down" value={value.invertY} onChange={(invertY) => change({ invertY })} />
    </>
  );
}

export function FeelFields({ value, change }: SectionProps<StickFeel>): JSX.Element {
  const { min, max } = SENSITIVITY;
  return (
    <>
      <Slider
        label={`Sensitivity ×${value.sensitivity.toFixed(1)}`}
        value={Math.log(value.sensitivity / min) / Math.log(max / min)}
        onChange={(share) => change({ sensitivity: Math.min(max, min * (max / min) ** share) })}
      />
      <Slider
        label={`Dead zone ${Math.round(value.deadZone * 100)}%`}
        value={value.deadZone / MAX_DEAD_ZONE}
        onChange={(share) => change({ deadZone: share * MAX_DEAD_ZONE })}
      />
      <InversionFields value={value} change={change} />
    </>
  );
}

export function VertebraField({
  value: { secondAimMask },
  change,
}: SectionProps<{ secondAimMask: number }>): JSX.Element {
  return (
    <div class="field">
      <span>
        Vertebrae that follow the 2nd aim
        <small>1 is at the shoulders. Choose 1 to 3 for an S-curve.</small>
      </span>
      <div class="choice" role="group" aria-label="Vertebrae that follow the 2nd aim">
        {Array.from({ length: VERTEBRAE }, (_, vertebra) => (
          <button
            key={vertebra}
            type="button"
            data-action={`vertebra-${vertebra + 1}`}
            aria-pressed={Boolean((secondAimMask >> vertebra) & 1)}
            onClick={() => change({ secondAimMask: secondAimMask ^ (1 << vertebra) })}
          >
            {vertebra + 1}
          </button>
        ))}
      </div>
    </div>
  );
}

/** A line of things that can be bound, each with its caption. */
export interface BindingRow<Name> {
  readonly label: string;
  readonly cells: readonly (readonly [name: Name, caption: string])[];
}

export function directionRow<Name extends string>(
  name: Name,
  label: string,
): BindingRow<ReturnType<typeof halvesOf<Name>>[number]> {
  return { label, cells: halvesOf(name).map((half, at) => [half, DIRECTIONS[at]!]) };
}

/** Such as "Grab" or "Body left". */
export function bindingName<Name extends string>(rows: readonly BindingRow<Name>[], name: Name): string {
  const { label, cells } = rows.find((row) => row.cells.some(([each]) => each === name))!;
  const caption = cells.find(([each]) => each === name)![1];
  return name.endsWith(caption) ? `${label} ${caption.toLowerCase()}` : caption;
}

/** What the last rebinding did besides what was asked, or why it was refused; else `children`. It stays in view. */
export function BindingNote({
  warning,
  children,
}: {
  warning: string | undefined;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <p class={warning ? "warning binding-warning" : "note"} role="status">
      {warning || children}
    </p>
  );
}

/** Says what a device's choices leave undone. */
export function Gaps({ needs, chosen, secondAimMask }: GapsProps): JSX.Element | null {
  const labels = { ...ROLE_LABELS, ...BUTTON_LABELS };
  const gaps = needs.filter((need) => !chosen.includes(need)).map((need) => `Nothing here is set to ${labels[need]}.`);
  if (chosen.includes("second") && secondAimMask === 0) gaps.push("The 2nd aim moves nothing until it has vertebrae.");
  return gaps.length === 0 ? null : (
    <p class="warning" role="status">
      {gaps.join(" ")}
    </p>
  );
}

interface GapsProps {
  readonly needs: readonly (Role | keyof typeof BUTTON_LABELS)[];
  readonly chosen: readonly string[];
  readonly secondAimMask: number;
}

interface BindingsProps<Name> {
  readonly rows: readonly BindingRow<Name>[];
  /** The binding that waits for an input. */
  readonly waiting: Name | undefined;
  readonly boundTo: (name: Name) => string | undefined;
  readonly onWait: (name: Name | undefined) => void;
}

export function Bindings<Name extends string>({ rows, waiting, boundTo, onWait }: BindingsProps<Name>): JSX.Element {
  return (
    <>
      {rows.map(({ label, cells }) => (
        <div key={label} class="field">
          <span>{label}</span>
          <div class="bindings" role="group" aria-label={label}>
            {cells.map(([name, caption]) => (
              <button
                key={name}
                type="button"
                class="button"
                data-action={`bind-${name}`}
                aria-pressed={name === waiting}
                onClick={() => onWait(name === waiting ? undefined : name)}
                onBlur={() => name === waiting && onWait(undefined)}
              >
                <small>{caption}</small>
                {name === waiting ? "Press…" : <span translate={false}>{boundTo(name) || "–"}</span>}
              </button>
            ))}
          </div>
        </div>
      ))}
    </>
  );
}
