import type { Signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";

/** What a field shows, and where its changes go. */
interface Bound<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

/** Gives a function that binds a field to one of `whole`'s properties. */
export function binderOf<Whole>(
  whole: Whole,
  change: (changes: Partial<Whole>) => void,
): <Key extends keyof Whole>(key: Key) => Bound<Whole[Key]> {
  return (key) => ({ value: whole[key], onChange: (value) => change({ [key]: value } as unknown as Partial<Whole>) });
}

export function boundTo<Value>(state: Signal<Value>): Bound<Value> {
  return { value: state.value, onChange: (value) => (state.value = value) };
}

interface ChoiceProps<Value> {
  label: string;
  /** Each button's `data-action` is this, a dash and its value. */
  action: string;
  options: readonly (readonly [value: Value, text: ComponentChildren])[];
  value: Value | undefined;
  onChange: (value: Value) => void;
}

/** One of a few, all in view: unlike a native list, it works the same by pad, key and touch. */
export function Choice<Value extends string | number>(props: ChoiceProps<Value>): JSX.Element {
  return (
    <div class="choice" role="group" aria-label={props.label}>
      {props.options.map(([value, text]) => (
        <button
          key={value}
          type="button"
          data-action={`${props.action}-${value}`}
          aria-pressed={value === props.value}
          onClick={() => props.onChange(value)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}

export function ChoiceField<Value extends string | number>(props: ChoiceProps<Value>): JSX.Element {
  return (
    <div class="field">
      <span>{props.label}</span>
      <Choice {...props} />
    </div>
  );
}

interface FieldProps<Value> extends Bound<Value> {
  label: string;
  detail?: string;
}

export function Switch({
  label,
  detail,
  disabled,
  value,
  onChange,
}: FieldProps<boolean> & { disabled?: boolean }): JSX.Element {
  return (
    <label class="field switch">
      <span>
        {label}
        {detail && <small>{detail}</small>}
      </span>
      <input
        type="checkbox"
        role="switch"
        checked={value}
        disabled={disabled}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
    </label>
  );
}

/** From 0 to 1. */
export function Slider({ label, value, onChange }: FieldProps<number>): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        type="range"
        min={0}
        max={1}
        step={0.05}
        value={value}
        aria-valuetext={`${Math.round(value * 100)}%`}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
    </label>
  );
}

/** The options of a choice among whole numbers. */
export function countsFrom(least: number, most: number): ChoiceProps<number>["options"] {
  return Array.from({ length: most - least + 1 }, (_, above) => [least + above, least + above]);
}
