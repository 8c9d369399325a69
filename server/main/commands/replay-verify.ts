import { openAsBlob } from "node:fs";
import { stat } from "node:fs/promises";
import { MatchDriver } from "../../../shared/netcode/driver.ts";
import type { Intent } from "../../../shared/protocol/intent.ts";
import { SIMULATION_ID } from "../../../shared/protocol/release.ts";
import { ReplayRecorder } from "../../../shared/protocol/replay/recorder.ts";
import { intentsOf, readReplay, viewOfSample, type Replay } from "../../../shared/protocol/replay/replay.ts";
import { TICK_SECONDS } from "../../../shared/protocol/tick.ts";
import { createView } from "../../../shared/protocol/view.ts";
import { createMatch, freeMatch } from "../../../shared/sim/match.ts";
import { seatingFault } from "../../../shared/sim/modes/modes.ts";
import { loadPhysics } from "../../../shared/sim/physics.ts";
import { resolveTuning } from "../../../shared/sim/tuning.ts";

/** Resolves to a line that tells the verified result. Throws a line that says why there is none. */
export async function verifyReplayFile(path: string): Promise<string> {
  const found = await stat(path).catch(() => undefined);
  if (!found?.isFile()) throw new Error(`There is no file at ${path}`);
  return verifyReplay(await openAsBlob(path));
}

export async function verifyReplay(file: Blob): Promise<string> {
  const recorded = await readReplay(file);
  const difference = setupFault(recorded) ?? firstDifference(recorded, await simulate(recorded));
  if (difference)
    throw new Error(`This replay does not verify: ${difference}. ${likelyCause(recorded)}. It can still be watched.`);
  return `Verified ${recorded.lastTick} ticks: ${describeResult(recorded)}`;
}

function likelyCause({ madeBy }: Replay): string {
  if (!madeBy) return "Another version of Necking recorded it, or it was altered";
  if (madeBy.simulation === SIMULATION_ID) return "It names this very simulation, so it was altered";
  return `Necking ${madeBy.version} recorded it, with simulation ${madeBy.simulation}, and this is ${SIMULATION_ID}`;
}

function setupFault({ setup }: Replay): string | undefined {
  try {
    resolveTuning(setup.tuning);
    return seatingFault(setup.mode, setup.seats.length);
  } catch (error) {
    return (error as RangeError).message;
  }
}

/** Plays the recorded intents, and records the match that results. It stops where the two part, so a forgery costs little. */
async function simulate(recorded: Replay): Promise<Replay> {
  await loadPhysics();
  const match = createMatch(recorded.setup);
  try {
    const recorder = new ReplayRecorder(match.setup, match.stage, match.view);
    function* steps(): Generator<readonly Readonly<Intent>[]> {
      for (const intents of intentsOf(recorded)) {
        if (match.view.phase === "finished" || !recorder.agreesWith(recorded.samples)) return;
        yield intents;
      }
    }
    new MatchDriver(match, [], recorder).playBack(steps(), recorded.interruptions);
    return await readReplay(new Blob([await recorder.finish(recorded)]));
  } finally {
    freeMatch(match);
  }
}

function firstDifference(recorded: Replay, simulated: Replay): string | undefined {
  const differ = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);
  if (differ(recorded.stage, simulated.stage)) return "its giraffes or its arena have other measurements";
  const stray = recorded.samples.find((row, index) => row.join() !== simulated.samples[index]?.join());
  if (stray) return `the simulation parts from it at tick ${stray[0]}`;
  if (differ(recorded.events, simulated.events)) return "the simulation has other events";
  if (differ(recorded.woundChanges, simulated.woundChanges)) return "the simulation has other wounds";
  return undefined;
}

function describeResult(replay: Replay): string {
  const { setup, stage, names, samples, lastTick } = replay;
  const view = viewOfSample(createView(names.length, stage.arena.branches.length), replay, samples.length - 1);
  const winners = names.filter((_, seat) => view.giraffes[seat]!.won).map((name) => JSON.stringify(name));
  const ending = view.phase === "finished" ? view.ending : "unfinished";
  const rounds = view.giraffes.map((giraffe) => giraffe.roundsWon).join("-");
  const seconds = Math.round(lastTick * TICK_SECONDS);
  return `${setup.mode}, ${ending}${winners.length > 0 ? ` for ${winners.join(" and ")}` : ""}, rounds ${rounds}, ${seconds} s`;
}
