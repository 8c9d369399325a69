import type { MatchSetup } from "./setup.ts";

/** Released names whose rule is gone. The readers of stored data drop them, so no other code meets one. */
const RETIRED_TUNABLES: readonly string[] = ["leanForce", "leanCost", "leanDamage"];

export function withoutRetiredTunables(changes: MatchSetup["tuning"]): MatchSetup["tuning"] {
  return Object.fromEntries(Object.entries(changes).filter(([name]) => !RETIRED_TUNABLES.includes(name)));
}
