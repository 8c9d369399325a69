import { NOBODY, type MatchEvent } from "../../shared/protocol/event.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { GiraffeView, MatchView, Phase } from "../../shared/protocol/view.ts";
import { modeOf } from "../../shared/sim/modes/modes.ts";
import { facesKnockOut } from "../situation.ts";
import type { Topic } from "./script.ts";

/** Called with a topic worth a remark, and the seats that it concerns. */
type TopicListener = (topic: Topic, actor: number, target: number) => void;

/** Shares of full poise. */
const TAP = 0.03;
const HUGE = 0.16;
const REELING = 0.2;
const FAR_BEHIND = 0.25;
const STREAK = 4;
const STRONG_BOND = 0.6;

/** States that are noticed when they begin. */
const STATES: readonly { topic: Topic; holds(giraffe: GiraffeView, frame: Frame, seat: number): boolean }[] = [
  { topic: "reeling", holds: ({ poise, condition }) => poise < REELING && condition === "standing" },
  { topic: "keepingAway", holds: ({ keepingAway }) => keepingAway },
  { topic: "leaning", holds: ({ leaning }) => leaning },
  { topic: "bonding", holds: (_, { view }) => view.bond > STRONG_BOND },
  { topic: "peril", holds: (_, frame, seat) => facesKnockOut(frame, seat) },
];

/** Watches one match and reports topics. `Commentary` chooses the words. */
export class Observer {
  readonly #notice: TopicListener;
  /** By seat, a bit for each of STATES that holds. */
  readonly #states: number[] = [];
  readonly #wasFarBehind = new Set<number>();
  #phase: Phase | undefined;
  #striker = NOBODY;
  #struck = NOBODY;
  #streak = 0;

  constructor(notice: TopicListener) {
    this.#notice = notice;
  }

  watch(frame: Frame): void {
    const { view, events, setup } = frame;
    for (const event of events) {
      const topic = this.#topicOf(event, view);
      if (topic) this.#notice(topic, event.actor, event.target);
    }
    if (view.phase === "fighting") this.#watchStates(frame);
    if (view.phase === this.#phase) return;
    if (view.phase === "countdown" && !frame.resumed) {
      this.#wasFarBehind.clear();
      this.#streak = 0;
      const level = view.giraffes.every(({ roundsWon }) => roundsWon === view.giraffes[0]!.roundsWon);
      const { isContest, isForaging } = modeOf(setup.mode);
      const introduction = isForaging ? "foraging" : view.giraffes.length > 2 ? "manyRivals" : "twoRivals";
      if (isContest || isForaging)
        this.#notice(view.round === 1 ? introduction : level ? "decider" : "nextRound", 0, 1);
    } else if (view.phase === "finished" && view.ending !== "none") {
      const winners = view.giraffes.flatMap(({ won }, seat) => (won ? [seat] : []));
      // A forfeit in a cooperative mode has no winner to announce.
      if (view.ending !== "forfeit" || winners.length > 0) this.#notice(view.ending, winners[0] ?? 0, winners[1] ?? 1);
    }
    this.#phase = view.phase;
  }

  #watchStates(frame: Frame): void {
    const { view } = frame;
    for (let seat = 0; seat < view.giraffes.length; seat++) {
      let states = 0;
      for (let at = 0; at < STATES.length; at++) {
        if (!STATES[at]!.holds(view.giraffes[seat]!, frame, seat)) continue;
        states |= 1 << at;
        if (!((this.#states[seat] ?? 0) & (1 << at))) this.#notice(STATES[at]!.topic, seat, NOBODY);
      }
      this.#states[seat] = states;
    }
  }

  #topicOf(event: MatchEvent, view: MatchView): Topic | undefined {
    switch (event.kind) {
      case "blow":
        return this.#topicOfBlow(event, view);
      case "hold":
        return event.part === "branch" ? "branchHold" : "hold";
      case "holdBroken":
        return event.target === NOBODY ? undefined : "holdBroken";
      // Too minor for a remark, or covered by the change of phase that follows.
      case "fight":
      case "roundWon":
      case "forfeit":
      case "affection":
      case "lesson":
      case "bump":
        return undefined;
      default:
        return event.kind;
    }
  }

  #topicOfBlow({ actor, target, part, amount }: MatchEvent, { giraffes }: MatchView): Topic {
    // The tally covers whatever happened before this spectator arrived.
    const first = this.#striker === NOBODY && giraffes.reduce((sum, { tally }) => sum + tally.blows, 0) <= 1;
    this.#streak = actor === this.#striker && target === this.#struck ? this.#streak + 1 : 1;
    this.#striker = actor;
    this.#struck = target;
    const lead = giraffes[actor]!.poise - giraffes[target]!.poise;
    if (giraffes.length === 2 && lead > FAR_BEHIND) this.#wasFarBehind.add(target);
    if (lead > 0 && this.#wasFarBehind.delete(actor)) return "comeback";
    if (amount >= HUGE) return "hugeBlow";
    if (first) return "firstBlow";
    if (this.#streak === STREAK) return "streak";
    if (amount < TAP) return "tap";
    return part === "flank" || part === "rump" || part === "neck" ? `${part}Blow` : "headBlow";
  }
}
