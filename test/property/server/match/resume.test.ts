/** A match that is stored, lost and taken up again at random moments. */
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { verifyReplay } from "../../../../server/main/commands/replay-verify.ts";
import { MatchJournal, WORLD_PART } from "../../../../server/match/journal.ts";
import { resumeMatch } from "../../../../server/match/resume.ts";
import type { StoredMatch } from "../../../../server/match/stored-match.ts";
import type { ClaimedRoom } from "../../../../server/store/rooms.ts";
import { createBot } from "../../../../shared/bots/bot.ts";
import { nextUnit, seeded } from "../../../../shared/math/random.ts";
import { MatchDriver, type SeatController } from "../../../../shared/netcode/driver.ts";
import { ReplayRecorder } from "../../../../shared/protocol/replay/recorder.ts";
import type { MatchSetup } from "../../../../shared/protocol/setup.ts";
import { createMatch, freeMatch } from "../../../../shared/sim/match.ts";
import { liveWorlds } from "../../../../shared/sim/physics.ts";
import { setupOf } from "../../../support/simulation.ts";

const BRISK = { countdownSeconds: 0.2, roundOverSeconds: 0.5, roundSeconds: 8, startDistance: 4.4, blowDamage: 0.5 };

/** One match with its journal, and a store that holds what the journal last gave it. */
class StoredGame {
  readonly setup: MatchSetup;
  readonly parts = new Map<number, Uint8Array>();
  match;
  journal;
  stored!: StoredMatch;

  constructor(changes: Partial<MatchSetup>) {
    this.setup = setupOf({ ...changes, tuning: { ...BRISK, ...changes.tuning } });
    this.match = createMatch(this.setup);
    this.journal = new MatchJournal(this.match, new ReplayRecorder(this.setup, this.match.stage, this.match.view));
  }

  get isOver() {
    return this.match.view.phase === "finished";
  }

  get score() {
    return this.match.view.giraffes.map(({ roundsWon }) => roundsWon);
  }

  play(ticks: number, until = () => this.isOver) {
    const bots = this.setup.seats.map((_, seat) => createBot(seat === 0 ? "hard" : "easy", seat, this.setup));
    const driver = this.#driverWith(bots.map((bot) => () => bot.intent(this.match.view)));
    for (let tick = 0; tick < ticks && !until(); tick++) {
      driver.step();
      this.journal.afterStep();
    }
  }

  pause() {
    if (this.match.view.phase === "fighting") this.#driverWith([]).interrupt("pause");
  }

  /** A write may be committed though its answer is lost. */
  write(isAnswered = true) {
    const { match, replacesParts, parts } = this.journal.checkpoint();
    if (replacesParts) this.parts.clear();
    for (const [number, bytes] of parts) this.parts.set(number, gzipSync(bytes));
    this.stored = JSON.parse(JSON.stringify(match));
    if (isAnswered) this.journal.confirm();
  }

  crash(result?: ClaimedRoom["result"]) {
    freeMatch(this.match);
    const resumed = resumeMatch(this.setup, { match: this.stored, parts: this.parts, result });
    ({ match: this.match, journal: this.journal } = resumed);
    return resumed.fit;
  }

  #driverWith(controllers: SeatController[]) {
    return new MatchDriver(this.match, controllers, this.journal.recorder);
  }

  async finishAndVerify() {
    this.play(Infinity);
    const file = await this.journal.recorder.finish({ names: this.setup.seats.map(() => "G"), playedAt: 0 });
    freeMatch(this.match);
    return verifyReplay(new Blob([file]));
  }
}

test.for<[string, Partial<MatchSetup>]>([
  ["duel", { seed: 1 }],
  ["duel", { seed: 2 }],
  ["brawl", { seed: 3, mode: "brawl", seats: ["human", "human", "human"], tuning: { roundsToWin: 1 } }],
])("a %s goes on after every crash exactly as it was last stored, and its replay verifies", async ([, changes]) => {
  const game = new StoredGame(changes);
  const random = seeded(game.setup.seed);
  const sight = () => JSON.stringify([game.match.view.tick, game.match.view.giraffes, game.match.state.giraffes]);
  let crashes = 0;
  while (!game.isOver) {
    game.play(Math.floor(nextUnit(random) * 90));
    if (nextUnit(random) < 0.2) game.pause();
    game.write(nextUnit(random) < 0.8);
    if (game.isOver || nextUnit(random) < 0.6) continue;
    const stored = sight();
    game.play(20);
    expect([game.crash(), sight()]).toEqual(["exact", stored]);
    expect(game.match.view.phase).not.toBe("fighting");
    crashes++;
  }
  expect(crashes).toBeGreaterThan(2);
  expect(await game.finishAndVerify()).toMatch(/^Verified .* victory/);
});

const flipAByte = (game: StoredGame, part: number) => {
  const bytes = game.parts.get(part)!;
  bytes[bytes.length >> 1]! ^= 1;
};

test.for<[string, (game: StoredGame) => unknown, string, boolean]>([
  ["another build's", (game) => (game.stored.tail!.simulation = "other"), "otherBuild", true],
  ["a damaged", (game) => flipAByte(game, WORLD_PART), "damaged", true],
  ["a missing", (game) => game.parts.delete(WORLD_PART), "damaged", true],
  ["a cut-off", (game) => (game.stored.tail!.intents = ""), "damaged", true],
  ["a wrongly summed", (game) => game.stored.tail!.checksum++, "damaged", true],
  ["a replay-less", (game) => flipAByte(game, 1), "damaged", false],
])("%s checkpoint keeps the score, and starts the round again", async ([, harm, fit, verifies]) => {
  const worlds = liveWorlds();
  const game = new StoredGame({ seed: 1 });
  const { view } = game.match;
  game.play(Infinity, () => view.round === 2 && view.giraffes.some(({ poise }) => poise < 1));
  game.write();
  const { score } = game;
  expect(score.toSorted((a, b) => a - b)).toEqual([0, 1]);
  harm(game);
  expect([game.crash(), game.score]).toEqual([fit, score]);
  expect(game.match.view).toMatchObject({ round: 2, phase: "countdown", giraffes: [{ poise: 1 }, { poise: 1 }] });

  game.play(50);
  game.write();
  expect(game.crash()).toBe("exact");
  expect(await game.finishAndVerify().catch(String)).toMatch(verifies ? /^Verified .* victory/ : /does not verify/);
  expect(liveWorlds()).toBe(worlds);
});

test("a round that was won is not played again by another build", () => {
  const game = new StoredGame({ seed: 1 });
  game.play(Infinity, () => game.match.view.phase === "roundOver");
  game.write();
  const { score } = game;
  game.stored.tail!.simulation = "other";
  game.crash();
  expect([game.match.view.round, game.score]).toEqual([2, score]);
  freeMatch(game.match);
});

test("a match whose result is already stored shows that result, and is not played on", () => {
  const game = new StoredGame({ seed: 1 });
  game.play(100);
  game.write();
  const seat = (won: boolean) => ({ name: "", kind: "human", won, roundsWon: won ? 2 : 1 }) as const;
  game.crash({ ending: "victory", seats: [seat(false), seat(true)] });
  expect([game.isOver, game.score, game.match.view.giraffes[1]!.won]).toEqual([true, [1, 2], true]);
  freeMatch(game.match);
});
