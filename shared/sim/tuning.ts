import { TUNABLES } from "./tunables.ts";

export type TunableName = keyof typeof TUNABLES;
export type Tuning = Readonly<Record<TunableName, number>>;

export const TUNABLE_NAMES = Object.keys(TUNABLES) as readonly TunableName[];

function isTunableName(name: string): name is TunableName {
  return Object.hasOwn(TUNABLES, name);
}

/** The defaults with `changes` laid over them. Throws, naming the key, on one that is unknown or out of range. */
export function resolveTuning(changes: Readonly<Record<string, unknown>>): Tuning {
  for (const [name, value] of Object.entries(changes)) {
    if (!isTunableName(name)) throw new RangeError(`${JSON.stringify(name)} is not a tunable`);
    const { min, max, unit } = TUNABLES[name];
    const whole = unit === "count";
    if (typeof value !== "number" || !(value >= min && value <= max) || (whole && !Number.isInteger(value))) {
      const wanted = whole ? `a whole number from ${min} to ${max}` : `a number from ${min} to ${max} (${unit})`;
      throw new RangeError(`"${name}" must be ${wanted}, not ${JSON.stringify(value)}`);
    }
  }
  return Object.fromEntries(TUNABLE_NAMES.map((name) => [name, changes[name] ?? TUNABLES[name].value])) as Tuning;
}
