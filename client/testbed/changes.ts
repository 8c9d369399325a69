import { TUNABLES } from "../../shared/sim/tunables.ts";
import { TUNABLE_NAMES, type TunableName } from "../../shared/sim/tuning.ts";
import type { Changes } from "./history.ts";

/** A value back at its default is no longer a change. */
export function withValue(changes: Changes, name: TunableName, value: number): Changes {
  const { [name]: _, ...others } = changes;
  return value === TUNABLES[name].value ? others : { ...others, [name]: value };
}

/** The changed rows of the tuning table, ready to replace those in its source. */
export function asSource(changes: Changes): string {
  return TUNABLE_NAMES.filter((name) => name in changes)
    .map((name) => {
      const { min, max, unit, about } = TUNABLES[name];
      return `    ${name}: [${[changes[name], min, max, unit, about].map((cell) => JSON.stringify(cell)).join(", ")}],\n`;
    })
    .join("");
}
