import { signal } from "@preact/signals";
import { NOBODY, type MatchEvent } from "../../../shared/protocol/event.ts";
import type { Frame, Presence } from "../../../shared/protocol/frame.ts";
import type { MatchSetup } from "../../../shared/protocol/setup.ts";
import { TICKS_PER_SECOND } from "../../../shared/protocol/tick.ts";
import type { Condition } from "../../../shared/protocol/giraffe-fields.ts";
import type { GiraffeView, MatchView, Phase } from "../../../shared/protocol/view.ts";
import { facesKnockOut } from "../../situation.ts";
import { noteMistakes, type Mistakes } from "../coaching/mistakes.ts";

/** The most important status of a giraffe right now. */
export type GiraffeStatus =
  | Exclude<Condition, "standing">
  | "inPeril"
  | "keepingAway"
  | "blinded"
  | "held"
  | "dizzy"
  | "exhausted"
  | "holding"
  | "pulling"
  | "caressing"
  | "leaning"
  | "guarding"
  | "none";

/** Meters are whole per cents, so that a signal fires only for a change that shows. */
class FighterReadout {
  readonly name = signal("");
  readonly presence = signal<Presence>("present");
  readonly graceSeconds = signal(0);
  readonly wantsRematch = signal(false);
  readonly poise = signal(100);
  readonly stamina = signal(100);
  readonly windUp = signal(0);
  /** The remaining cooldown of the tongue after a hold. */
  readonly holdRest = signal(0);
  readonly roundsWon = signal(0);
  readonly leaves = signal(0);
  readonly status = signal<GiraffeStatus>("none");
  /** Its mistakes, in the part of the match that this page has seen. */
  readonly mistakes: Mistakes = new Map();
}

/** A match's frames as signals: each part of the HUD changes when its own value does, and not once a picture. */
export class Readout {
  readonly setup: MatchSetup;
  readonly fighters: readonly FighterReadout[];
  readonly phase = signal<Phase>("waiting");
  readonly round = signal(1);
  readonly seeks = signal(0);
  /** Seconds left in this phase, rounded up; undefined when it has no clock. */
  readonly seconds = signal<number | undefined>();
  /** Once a pause has interrupted this round: the seconds that were left on its clock. */
  readonly heldSeconds = signal<number | undefined>();
  readonly bond = signal(0);
  readonly progress = signal(0);
  readonly goal = signal(0);
  /** The seat that is winning, or NOBODY. */
  readonly ahead = signal(NOBODY);
  /** The events of this round that explain its result better than the view can. */
  readonly decidingEvents = signal<readonly MatchEvent[]>([]);

  constructor(setup: MatchSetup) {
    this.setup = setup;
    this.fighters = setup.seats.map(() => new FighterReadout());
  }
}

const NOTICEABLE = 0.15;

/** Allocates only for an event. */
export function updateReadout(readout: Readout, frame: Frame): void {
  const { view, seats, events, seeks = 0 } = frame;
  if (readout.round.value !== view.round || readout.seeks.value !== seeks) readout.decidingEvents.value = [];
  readout.seeks.value = seeks;
  for (let index = 0; index < events.length; index++) {
    const event = events[index]!;
    if (event.kind === "yield" || event.kind === "roundWon")
      readout.decidingEvents.value = [...readout.decidingEvents.value, event];
  }
  readout.phase.value = view.phase;
  readout.round.value = view.round;
  readout.seconds.value =
    view.phaseEndTick > 0 ? Math.max(0, Math.ceil((view.phaseEndTick - view.tick) / TICKS_PER_SECOND)) : undefined;
  readout.heldSeconds.value = frame.resumed && Math.ceil(frame.resumed.ticksLeft / TICKS_PER_SECOND);
  readout.bond.value = Math.floor(view.bond * 100);
  readout.progress.value = view.progress;
  readout.goal.value = view.goal;
  readout.ahead.value = seatAheadIn(view);
  for (let seat = 0; seat < readout.fighters.length; seat++) {
    const fighter = readout.fighters[seat]!;
    const giraffe = view.giraffes[seat]!;
    fighter.poise.value = poisePercent(giraffe);
    fighter.stamina.value = Math.round(giraffe.stamina * 100);
    fighter.windUp.value = Math.round(giraffe.windUp * 100);
    fighter.holdRest.value = Math.ceil(giraffe.holdRest * 100);
    fighter.roundsWon.value = giraffe.roundsWon;
    fighter.leaves.value = giraffe.tally.leaves;
    fighter.status.value = statusOf(frame, seat);
    noteMistakes(fighter.mistakes, frame, seat);
    const sitter = seats[seat];
    if (!sitter) continue;
    fighter.name.value = sitter.name;
    fighter.presence.value = sitter.presence;
    fighter.graceSeconds.value = sitter.graceSeconds;
    fighter.wantsRematch.value = sitter.wantsRematch;
  }
}

/** A giraffe that still stands never shows 0. */
function poisePercent(giraffe: GiraffeView): number {
  return giraffe.condition === "standing" ? Math.max(1, Math.round(giraffe.poise * 100)) : 0;
}

/** The seat with the most poise, then with the most rounds; NOBODY while that is shared. */
function seatAheadIn(view: MatchView): number {
  let ahead = NOBODY;
  let best = -1;
  for (let seat = 0; seat < view.giraffes.length; seat++) {
    const giraffe = view.giraffes[seat]!;
    const score = poisePercent(giraffe) * 100 + giraffe.roundsWon;
    if (score >= best) ahead = score > best ? seat : NOBODY;
    best = Math.max(best, score);
  }
  return ahead;
}

function statusOf(frame: Frame, seat: number): GiraffeStatus {
  const { view } = frame;
  const giraffe = view.giraffes[seat]!;
  if (giraffe.condition !== "standing") return giraffe.condition;
  if (view.phase !== "fighting") return "none";
  if (facesKnockOut(frame, seat)) return "inPeril";
  if (giraffe.keepingAway) return "keepingAway";
  if (giraffe.blindness > 0) return "blinded";
  for (const other of view.giraffes) if (other.heldSeat === seat) return "held";
  if (giraffe.exhausted) return "exhausted";
  if (giraffe.dizziness > NOTICEABLE) return "dizzy";
  if (giraffe.heldSeat !== NOBODY) return "holding";
  if (giraffe.heldBranch !== NOBODY) return "pulling";
  if (giraffe.caressing) return "caressing";
  if (giraffe.leaning) return "leaning";
  return giraffe.guard === 0 ? "none" : "guarding";
}
