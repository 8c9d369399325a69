/** What docs/playing.md promises, held against players who let go, hold on, and act at odd moments. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { NOBODY, type MatchEvent } from "../../../../shared/protocol/event.ts";
import { FULL, type Intent } from "../../../../shared/protocol/intent.ts";
import { ticksIn } from "../../../../shared/protocol/tick.ts";
import { copyView, createView, type GiraffeView, type MatchView } from "../../../../shared/protocol/view.ts";
import { interrupt } from "../../../../shared/sim/interruptions.ts";
import type { Match } from "../../../../shared/sim/match.ts";
import { GRIP, GUARD, LICK, NUZZLE, THROWN, WOUND, WRONG_GUARD } from "../../../support/moves.ts";
import { faceToFace } from "../../../support/scenario.ts";
import { hold, stagedMatch, step, type Place } from "../../../support/simulation.ts";

const SEED = 20270102;

type Wish = Partial<Intent>;
/** Wishes, each held for some seconds. */
type Phrase = readonly (readonly [seconds: number, wish: Wish])[];

const REARED = { aimY: FULL };
const anySeconds = fc.constantFrom(0.05, 0.2, 1 / 3, 0.5, 0.8, 1.5, 3);
const anyHeld = fc.constantFrom<Wish>({}, WOUND, THROWN, REARED, GUARD, WRONG_GUARD, NUZZLE, LICK, GRIP, {
  ...NUZZLE,
  ...LICK,
});
const anyLegs = fc.constantFrom<Wish>({}, {}, {}, { drive: FULL }, { drive: -FULL }, { turn: FULL }, { turn: -FULL });
const anyThrow = fc.constantFrom<[Wish, Wish]>(
  [WOUND, THROWN],
  [{ aimX: FULL }, { aimX: -FULL }],
  [{ aimX: -FULL }, { aimX: FULL }],
  [REARED, { aimY: -FULL }],
);
const anyPhrase: fc.Arbitrary<Phrase> = fc.oneof(
  fc.tuple(anySeconds, anyHeld, anyLegs).map(([seconds, held, legs]): Phrase => [[seconds, { ...held, ...legs }]]),
  fc.tuple(anyThrow, anySeconds).map(([[wound, thrown], seconds]): Phrase => [
    [1.3, wound],
    [seconds, thrown],
    [0.8, {}],
  ]),
);

function byTick(phrases: readonly Phrase[]): Wish[] {
  return phrases.flat().flatMap(([seconds, wish]) => Array<Wish>(ticksIn(seconds)).fill(wish));
}

const isScore = ({ kind }: MatchEvent) => kind === "blow" || kind === "block";

test("one swing scores once, whether the player then lets go, holds on or winds up again", () => {
  let scored = 0;
  const after = fc.constantFrom("letGo", "letGo", "holdOn", "windUp");
  const seconds = fc.constantFrom(0.2, 1 / 3, 1 / 3, 0.5, 0.6);
  const property = fc.property(fc.integer({ min: 38, max: 48 }), anyThrow, seconds, after, (tenths, swing, s, then) => {
    const match = stagedMatch(faceToFace(tenths / 10));
    const [wound, thrown] = swing;
    hold(match, 1.5, [wound]);
    const next = { letGo: {}, holdOn: thrown, windUp: wound }[then];
    const scores = [...hold(match, s, [thrown]), ...hold(match, 1.5, [next])].filter(isScore);
    expect(scores.map(({ actor }) => actor)).toEqual(scores.length > 0 ? [0] : []);
    scored += scores.length;
  });
  fc.assert(property, { seed: SEED, numRuns: 20, endOnFailure: true });
  expect(scored).toBeGreaterThan(12);
});

type Mark = "score" | "aimedOut" | "tongueIn" | "holding" | "notHolding";

/** One giraffe on one tick. */
interface Moment {
  readonly was: GiraffeView;
  readonly is: GiraffeView;
  readonly wish: Wish;
  readonly did: readonly MatchEvent[];
  /** Seconds of play since that last was so. */
  readonly since: (mark: Mark) => number;
  readonly wasStruck: boolean;
  readonly isHeld: boolean;
}

const has = (events: readonly MatchEvent[], ...kinds: string[]) => events.some(({ kind }) => kinds.includes(kind));
const isUnswung = ({ was, did }: Moment) => did.some(isScore) && !was.swinging;

/** Each has the moments that it is about, and what is true of them. */
const PROMISES: Record<string, readonly [when: (moment: Moment) => boolean, then: (moment: Moment) => boolean]> = {
  "a resting neck never scores": [isUnswung, ({ wish, since }) => !!(wish.aimX || wish.aimY) && since("aimedOut") < 1],
  "one movement scores once": [isUnswung, ({ since }) => since("aimedOut") < since("score")],
  "standing still is free": [
    ({ wish, wasStruck }) => !wish.drive && !wasStruck,
    ({ was, is }) => is.poise >= was.poise,
  ],
  "the exhausted cannot guard": [({ is }) => is.exhausted, ({ is }) => is.guard === 0],
  "the exhausted cannot grab": [({ was }) => was.exhausted, ({ did }) => !has(did, "hold")],
  "the open cannot guard": [
    ({ is }) => is.dizziness > 0 || is.blindness > 0 || is.caressing,
    ({ is }) => is.guard === 0,
  ],
  "the dizzy neither wind up nor catch anything": [
    ({ was, is }) => was.dizziness > 0 && is.dizziness > 0,
    ({ was, is, did }) => is.windUp <= was.windUp && !has(did, "hold", "eyeLick", "groom", "pluck"),
  ],
  "a tongue that is out winds nothing up": [({ wish }) => !!wish.tongueReach, ({ is }) => is.windUp === 0],
  "a tongue catches nothing during a swing": [
    ({ was }) => was.swinging,
    ({ did }) => !has(did, "hold", "eyeLick", "groom", "pluck"),
  ],
  "the held neither guard nor wind up": [({ isHeld }) => isHeld, ({ is }) => is.guard === 0 && is.windUp === 0],
  "a hold lasts 1 s at most": [({ is }) => is.heldSeat !== NOBODY, ({ since }) => since("notHolding") <= 1],
  "a tongue rests for 5 s after a hold": [({ did }) => has(did, "hold"), ({ since }) => since("holding") >= 5],
  "only a flick licks an eye": [({ did }) => has(did, "eyeLick"), ({ since }) => since("tongueIn") <= 0.6],
  "a guard is no caress": [({ was }) => was.guard !== 0, ({ is }) => !is.caressing],
  "a miss leaves it dizzy": [({ did }) => has(did, "miss"), ({ is }) => is.dizziness > 0],
};

const RING: Place[] = [0, 1, 2].map((n) => [2.3 * Math.sin(n * 2.1), 2.3 * Math.cos(n * 2.1), n * 2.1 + Math.PI]);
const ABREAST: Place[] = [
  [0, 0, 0],
  [1.1, 0, 0],
];
/** Short rounds that start within reach, and little stamina, so that odd moments come up often. */
const HURRIED = {
  roundSeconds: 12,
  roundOverSeconds: 0.5,
  countdownSeconds: 1,
  startDistance: 4.8,
  awaySeconds: 0.5,
  guardCost: 0.5,
};

/** Checks every promise for every giraffe after each step, and notes those that were put to the test. */
function refereeOf(match: Match, tried: Set<string>): (wishes: readonly Wish[]) => void {
  const { view } = match;
  const before: MatchView = copyView(createView(view.giraffes.length, view.branches.length), view);
  const last = view.giraffes.map(() => ({}) as Partial<Record<Mark, number>>);
  const aims = view.giraffes.map(() => "");
  let played = 0;
  return (wishes) => {
    const wasFrozen = match.state.isFrozen;
    const wasFighting = view.phase === "fighting";
    step(match, wishes);
    if (!wasFrozen) played++;
    view.giraffes.forEach((is, seat) => {
      const [was, wish, ticks] = [before.giraffes[seat]!, wishes[seat]!, last[seat]!];
      if (!wasFighting && view.round === before.round && !wish.forfeit)
        expect([is.poise, is.stamina, is.windUp, is.tally]).toEqual([was.poise, was.stamina, was.windUp, was.tally]);
      if (was.condition === "forfeited") expect(is).toMatchObject({ condition: "forfeited", won: false });
      if (view.round !== before.round) delete ticks.holding;
      if (wasFrozen) return;
      const aim = `${wish.aimX ?? 0} ${wish.aimY ?? 0}`;
      if (aim !== aims[seat] && aim !== "0 0") ticks.aimedOut = played;
      aims[seat] = aim;
      // Leaving a lock, and a new round, put the tongue in.
      if (!wish.tongueReach || was.leaning || view.round !== before.round) ticks.tongueIn = played;
      const did = match.events.filter(({ actor }) => actor === seat);
      const moment: Moment = {
        was,
        is,
        wish,
        did,
        since: (mark) => (played - (ticks[mark] ?? -Infinity)) / ticksIn(1),
        wasStruck: match.events.some(({ target }) => target === seat),
        isHeld: view.giraffes.some(({ heldSeat }) => heldSeat === seat),
      };
      if (wasFighting && view.phase === "fighting" && is.condition === "standing") {
        for (const [promise, [when, then]] of Object.entries(PROMISES)) {
          if (!when(moment)) continue;
          tried.add(promise);
          if (!then(moment)) throw new Error(`On tick ${view.tick}, seat ${seat} disproves: ${promise}`);
        }
      }
      if (did.some(isScore)) ticks.score = played;
      ticks[is.heldSeat === NOBODY ? "notHolding" : "holding"] = played;
    });
    copyView(before, view);
  };
}

test("the rules hold through countdowns, pauses, the ends of rounds and forfeits", () => {
  const tried = new Set<string>();
  const anyTick = fc.integer({ min: 1, max: ticksIn(18) });
  const anyMatch = fc.record({
    places: fc.constantFrom(faceToFace(4.4), faceToFace(4.8), ABREAST, RING),
    scripts: fc.array(fc.array(anyPhrase, { minLength: 14, maxLength: 14 }).map(byTick), {
      minLength: 3,
      maxLength: 3,
    }),
    pauseTick: anyTick,
    forfeitTick: anyTick,
  });
  const property = fc.property(anyMatch, ({ places, scripts, pauseTick, forfeitTick }) => {
    const mode = places.length > 2 ? "brawl" : "duel";
    const match = stagedMatch(places, { mode, seats: places.map(() => "human"), tuning: HURRIED });
    const referee = refereeOf(match, tried);
    for (let tick = 0; tick < ticksIn(20) && match.view.phase !== "finished"; tick++) {
      if (tick === pauseTick && match.view.phase !== "roundOver") interrupt(match, "pause");
      referee(
        places.map((_, seat) => ({ ...scripts[seat]![tick], forfeit: Number(seat === 2 && tick === forfeitTick) })),
      );
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 12, endOnFailure: true });
  expect(Object.keys(PROMISES).filter((promise) => !tried.has(promise))).toEqual([]);
});
