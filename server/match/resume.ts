/** Takes a match up from what its journal stored. Whatever is wrong with that costs the round at most. */
import { gunzipSync } from "node:zlib";
import { MatchDriver } from "../../shared/netcode/driver.ts";
import { SIMULATION_ID } from "../../shared/protocol/release.ts";
import { joinParts } from "../../shared/protocol/replay/parts.ts";
import { ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import { intentsOf, viewOfSample, type Replay } from "../../shared/protocol/replay/replay.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { createView } from "../../shared/protocol/view.ts";
import { createMatch, freeMatch, type Match } from "../../shared/sim/match.ts";
import { finish } from "../../shared/sim/rules/phases.ts";
import { checksumMatch, decodeSaved, restoreMatch } from "../../shared/sim/save.ts";
import { MatchJournal, TICKS_PER_CHECKPOINT, WORLD_PART } from "./journal.ts";
import type { MatchRemains, ResumeFit } from "./messages.ts";
import type { StoredMatch, StoredScore } from "./stored-match.ts";

const MAX_PART_BYTES = 32_000_000;

export interface ResumedMatch {
  readonly match: Match;
  readonly journal: MatchJournal;
  readonly fit: ResumeFit;
}

export function resumeMatch(setup: MatchSetup, { match: stored, parts, result }: MatchRemains): ResumedMatch {
  const replay = readRecording(setup, parts);
  const isOtherBuild = stored?.tail !== undefined && stored.tail.simulation !== SIMULATION_ID;
  const exact = replay && stored?.tail && !isOtherBuild && resumeExactly(setup, stored.tail, replay, parts);
  const resumed = exact || {
    ...restartRound(setup, stored?.score, replay),
    fit: isOtherBuild ? "otherBuild" : "damaged",
  };
  const { match, journal } = resumed;
  if (result && result.ending !== "none") {
    showEnding(match, result.ending, result.seats);
    return { ...resumed, journal: new MatchJournal(match, journal.recorder) };
  }
  if (match.view.phase === "fighting" || match.view.phase === "countdown") {
    new MatchDriver(match, [], journal.recorder).interrupt("pause");
  }
  return resumed;
}

/** As far as its parts are whole. */
function readRecording(setup: MatchSetup, parts: MatchRemains["parts"]): Replay | undefined {
  const whole: Uint8Array[] = [];
  try {
    while (parts.has(whole.length + 1)) whole.push(unpack(parts.get(whole.length + 1)!));
  } catch {
    // Each part continues the one before, so those after a damaged one are of no use.
  }
  try {
    const replay = joinParts(whole);
    const isWhole = [...intentsOf(replay)].length === replay.lastTick;
    return isWhole && replay.setup.seats.length === setup.seats.length ? replay : undefined;
  } catch {
    return undefined;
  }
}

function resumeExactly(
  setup: MatchSetup,
  tail: NonNullable<StoredMatch["tail"]>,
  replay: Replay,
  parts: MatchRemains["parts"],
): ResumedMatch | undefined {
  const match = createMatch(setup);
  try {
    restoreMatch(match, decodeSaved(unpack(parts.get(WORLD_PART)!)));
    const { view } = match;
    if (view.tick !== replay.lastTick || tail.tick > view.tick + TICKS_PER_CHECKPOINT)
      throw new Error("a part is lost");
    const journal = new MatchJournal(match, ReplayRecorder.continuing(replay, match));
    const intentBytes = Buffer.concat([replay.intentBytes, Buffer.from(tail.intents, "base64")]);
    const steps = [...intentsOf({ ...replay, intentBytes, lastTick: tail.tick })].slice(replay.lastTick);
    new MatchDriver(match, [], journal.recorder).playBack(steps, tail.interruptions);
    if (checksumMatch(match) !== tail.checksum) throw new Error("it plays out differently");
    return { match, journal, fit: "exact" };
  } catch {
    freeMatch(match);
    return undefined;
  }
}

/** Builds the world that `restartRound` gives in a match that has been played this far, so the replay still verifies. */
function restartRound(
  setup: MatchSetup,
  score: StoredScore | undefined,
  replay: Replay | undefined,
): Omit<ResumedMatch, "fit"> {
  const match = createMatch(setup);
  const { view } = match;
  if (replay) carryOver(match, replay);
  const recorder = replay ? ReplayRecorder.continuing(replay, match) : new ReplayRecorder(setup, match.stage, view);
  if (score?.giraffes.length === view.giraffes.length) {
    view.round = score.round;
    view.phase = score.phase;
    score.giraffes.forEach(({ roundsWon, hasForfeited }, seat) => {
      Object.assign(view.giraffes[seat]!, { roundsWon, condition: hasForfeited ? "forfeited" : "standing" });
    });
  }
  new MatchDriver(match, [], recorder).interrupt("restartRound");
  if (score && score.ending !== "none") showEnding(match, score.ending, score.giraffes);
  return { match, journal: new MatchJournal(match, recorder) };
}

function carryOver({ view, state }: Match, replay: Replay): void {
  const blank = createView(view.giraffes.length, replay.stage.arena.branches.length);
  const { tick, round, phase, progress, giraffes } = viewOfSample(blank, replay, replay.samples.length - 1);
  Object.assign(view, { tick, round, phase, progress });
  giraffes.forEach(({ roundsWon, condition, tally }, seat) => {
    Object.assign(view.giraffes[seat]!, { roundsWon, condition });
    Object.assign(view.giraffes[seat]!.tally, tally);
  });
  state.lastEventId = replay.events.at(-1)?.id ?? 0;
}

function showEnding(
  match: Match,
  ending: Parameters<typeof finish>[1],
  seats: readonly { readonly roundsWon: number; readonly won: boolean }[],
): void {
  for (const { seat, view } of match.giraffes) view.roundsWon = seats[seat]?.roundsWon ?? 0;
  const winners = match.giraffes.filter(({ seat }) => seats[seat]?.won);
  finish(match, ending, winners);
}

function unpack(bytes: Uint8Array): Uint8Array {
  // A plain array, since a Buffer's `slice` does not copy.
  return new Uint8Array(gunzipSync(bytes, { maxOutputLength: MAX_PART_BYTES }));
}
