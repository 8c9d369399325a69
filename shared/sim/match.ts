import { copy, distance, vec3 } from "../math/vector.ts";
import { axis, relaxedIntent, type Intent } from "../protocol/intent.ts";
import type { MatchSetup } from "../protocol/setup.ts";
import { HEAD } from "../protocol/stage.ts";
import { TICK_SECONDS, ticksIn } from "../protocol/tick.ts";
import { aimOf, aimPose } from "./aim.ts";
import { driveBody } from "./body.ts";
import { gatherContacts } from "./contacts.ts";
import { createGiraffe, readGiraffe, readVelocities } from "./giraffe.ts";
import { stepFrozen } from "./interruptions.ts";
import { modeOf, seatingFault } from "./modes/modes.ts";
import { driveNeck } from "./neck.ts";
import { Physics } from "./physics.ts";
import { scoreBlows } from "./rules/blows.ts";
import { updateCaress } from "./rules/bond.ts";
import { bendBranches } from "./rules/branches.ts";
import { updateGuard } from "./rules/guard.ts";
import { useTongue } from "./rules/lick.ts";
import { slipIntent, updateNeckLocks } from "./rules/neck-lock.ts";
import { takeForfeits } from "./rules/phases.ts";
import { isStanding, isWrenched } from "./rules/rivals.ts";
import { updateStamina, neckStrength } from "./rules/stamina.ts";
import { updateStroke } from "./rules/stroke.ts";
import { updateSwing } from "./rules/swing.ts";
import { runTimers } from "./rules/timers.ts";
import { advancePhase, startRound } from "./rounds.ts";
import { buildStage } from "./stage.ts";
import { createState } from "./state.ts";
import { driveTongue } from "./tongue.ts";
import { resolveTuning } from "./tuning.ts";
import type { Giraffe, Match } from "./types.ts";

export type { Match };

/** Long enough for the result screen to come up and the necks to settle behind it. */
const AFTERMATH_TICKS = ticksIn(10);

/** A fallen giraffe hangs its head; a knocked-out one lolls its tongue as well. */
const BOWED: Intent = { ...relaxedIntent(), aimY: axis(-0.6) };
const LIMP = relaxedIntent();
const LOLLING: Intent = { ...relaxedIntent(), tongueReach: axis(0.8), tongueX: axis(0.6) };

/** A match at the start of its first countdown. Needs `loadPhysics`, and `freeMatch` afterwards. */
export function createMatch(setup: MatchSetup): Match {
  const seats = setup.seats.length;
  const fault = seatingFault(setup.mode, seats);
  if (fault) throw new RangeError(fault);
  const stage = buildStage(setup);
  const state = createState(seats, stage.arena.branches.length);
  const match: Match = {
    setup,
    tuning: resolveTuning(setup.tuning),
    stage,
    rules: modeOf(setup.mode),
    physics: new Physics(),
    state,
    view: state.view,
    giraffes: setup.seats.map((_, seat) => createGiraffe(state, seat)),
    colliders: new Map(),
    contacts: [],
    events: [],
  };
  startRound(match, 1);
  return match;
}

export function freeMatch(match: Match): void {
  match.physics.free();
}

/** Some seconds after a match has finished, a step only counts its tick. */
export function isAtRest({ state }: Match): boolean {
  return state.afterTicks >= AFTERMATH_TICKS;
}

/**
 * Advances one tick, given one clamped intent for each seat. The outcome depends on nothing but the match and the
 * intents, and is the same to the last bit on every machine.
 */
export function stepMatch(match: Match, intents: readonly Readonly<Intent>[]): void {
  const { view, giraffes } = match;
  view.tick++;
  match.events = [];
  if (view.phase !== "finished" && intents.some((intent) => intent.forfeit === 1)) {
    const quitters = giraffes.filter((it) => intents[it.seat]!.forfeit === 1 && it.view.condition !== "forfeited");
    takeForfeits(match, quitters);
  }
  if (match.state.isFrozen) return stepFrozen(match);
  if (isAtRest(match)) return;
  if (view.phase === "finished") match.state.afterTicks++;
  const fighting = view.phase === "fighting";

  for (const giraffe of giraffes) listen(match, giraffe, intents[giraffe.seat]!);
  // The tongue that acts first may spoil the other's action, so the first seat rotates.
  for (let turn = 0; fighting && turn < giraffes.length; turn++) {
    const giraffe = giraffes[(view.tick + turn) % giraffes.length]!;
    if (isStanding(giraffe)) useTongue(match, giraffe);
  }
  for (const giraffe of giraffes) {
    driveBody(match, giraffe);
    driveNeck(match, giraffe, neckStrength(match, giraffe));
    driveTongue(match, giraffe);
  }

  match.physics.step();

  for (const giraffe of giraffes) observe(match, giraffe);
  match.contacts = gatherContacts(match);
  bendBranches(match);
  if (fighting) fight(match);
  else advancePhase(match);
}

function listen(match: Match, giraffe: Giraffe, intent: Readonly<Intent>): void {
  giraffe.intent = allowed(match, giraffe, intent);
  aimOf(giraffe.aim, aimPose(giraffe.target, giraffe.intent, match.tuning), match.tuning);
  updateStroke(match, giraffe);
  readVelocities(match, giraffe);
}

/** An intent, as far as the phase and the giraffe's state let it be followed. */
function allowed(match: Match, giraffe: Giraffe, intent: Readonly<Intent>): Readonly<Intent> {
  const { condition } = giraffe.view;
  if (condition !== "standing") return condition === "knockedOut" ? LOLLING : BOWED;
  // Necks may move during the countdown, but bodies may not.
  if (match.view.phase === "countdown") return { ...intent, drive: 0, turn: 0 };
  return isWrenched(match, giraffe) ? LIMP : (slipIntent(match, giraffe) ?? intent);
}

const headBefore = vec3();

function observe(match: Match, giraffe: Giraffe): void {
  const head = giraffe.skeleton[HEAD]!.position;
  copy(headBefore, head);
  readGiraffe(match, giraffe);
  giraffe.state.headSpeed = distance(head, headBefore) / TICK_SECONDS;
  runTimers(match, giraffe);
}

function fight(match: Match): void {
  scoreBlows(match);
  updateNeckLocks(match);
  for (const giraffe of match.giraffes) {
    if (!isStanding(giraffe)) continue;
    updateSwing(match, giraffe);
    updateCaress(match, giraffe);
    updateStamina(match, giraffe);
    updateGuard(match, giraffe);
  }
  match.rules.judge(match);
}
