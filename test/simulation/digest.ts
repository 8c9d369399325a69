/** SIMULATION_ID is a digest of the matches stored here. They keep only intents, so a change to a bot leaves it alone. */
import { createHash } from "node:crypto";
import { openAsBlob, readdirSync } from "node:fs";
import { join } from "node:path";
import { intentsOf, readReplay, type Replay } from "../../shared/protocol/replay/replay.ts";
import { MatchDriver } from "../../shared/netcode/driver.ts";
import { EVENT_KINDS } from "../../shared/protocol/event.ts";
import { INTERRUPTION_KINDS } from "../../shared/protocol/replay/header.ts";
import { ENDINGS } from "../../shared/protocol/view.ts";
import { createMatch, freeMatch } from "../../shared/sim/match.ts";
import { loadPhysics } from "../../shared/sim/physics.ts";
import { checksumMatch, encodeSaved, saveMatch } from "../../shared/sim/save.ts";

export const MATCHES = join(import.meta.dirname, "matches");
/** Between them, the matches must show all of this. */
export const EVERY_RULE: readonly string[] = [
  ...EVENT_KINDS,
  ...ENDINGS.filter((ending) => ending !== "none").map((ending) => `ending in ${ending}`),
  ...INTERRUPTION_KINDS,
];

/** Plays a replay's intents under today's rules. `note` gets all that tells this simulation from another. */
export function playAgain(replay: Replay, note: (bytes: string | Uint8Array) => void = () => {}): Set<string> {
  const match = createMatch(replay.setup);
  const shown = new Set<string>(replay.interruptions.map(({ kind }) => kind));
  function* watched() {
    for (const intents of intentsOf(replay)) {
      yield intents;
      note(JSON.stringify([checksumMatch(match), match.events]));
      for (const { kind } of match.events) shown.add(kind);
    }
  }
  new MatchDriver(match, []).playBack(watched(), replay.interruptions);
  note(JSON.stringify([match.stage, Object.entries(match.tuning).toSorted(([a], [b]) => (a < b ? -1 : 1))]));
  note(encodeSaved(saveMatch(match)));
  freeMatch(match);
  return shown.add(`ending in ${match.view.ending}`);
}

export async function digestSimulation() {
  await loadPhysics();
  const hash = createHash("sha256");
  const shown = new Set<string>();
  for (const name of readdirSync(MATCHES).toSorted()) {
    const replay = await readReplay(await openAsBlob(join(MATCHES, name)));
    for (const rule of playAgain(replay, (bytes) => hash.update(bytes))) shown.add(rule);
  }
  return { id: hash.digest("hex").slice(0, 16), missing: EVERY_RULE.filter((rule) => !shown.has(rule)) };
}
