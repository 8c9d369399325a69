/**
 * Rollback for any deterministic game. It keeps two worlds.
 *
 * The confirmed world advances only on ticks whose inputs are all final, so it equals the server's bit for bit. The
 * predicted world runs ahead of it on the best inputs known, and the inputs that it used are remembered. When the best
 * inputs for those ticks change, it is loaded from the confirmed world and run forward again. While every guess holds,
 * nothing is saved, loaded or run again.
 */

export interface Game<World, Saved, Input> {
  save(world: World): Saved;
  load(world: World, saved: Saved): void;
  advance(world: World, inputs: readonly Input[]): void;
  isSame(a: Input, b: Input): boolean;
}

export interface InputSource<Input> {
  /** The last tick on which every player's input is final. */
  finalThrough(): number;
  /** One for each player: final where known, otherwise a guess. A new array. */
  inputsFor(tick: number): readonly Input[];
}

/** The prediction waits when it is this far ahead: by then a guess is worthless, and running it again is costly. */
export const MAX_PREDICTED_TICKS = 40;

export class Rollback<World, Saved, Input> {
  readonly confirmed: World;
  readonly predicted: World;
  confirmedTick = 0;
  predictedTick = 0;
  readonly #game: Game<World, Saved, Input>;
  readonly #source: InputSource<Input>;
  /** The inputs that the predicted world used on each tick after the confirmed one. */
  readonly #used: (readonly Input[])[] = [];

  constructor(game: Game<World, Saved, Input>, source: InputSource<Input>, confirmed: World, predicted: World) {
    this.#game = game;
    this.#source = source;
    this.confirmed = confirmed;
    this.predicted = predicted;
  }

  restart(saved: Saved, tick: number): void {
    this.#game.load(this.confirmed, saved);
    this.#game.load(this.predicted, saved);
    this.confirmedTick = tick;
    this.predictedTick = tick;
    this.#used.length = 0;
  }

  /**
   * Brings the predicted world as near to `tick` as it may go, and at least one tick past the confirmed one. Returns how
   * many ticks were run again; undefined when there was no rollback.
   */
  advanceTo(tick: number): number | undefined {
    const game = this.#game;
    const reached = this.predictedTick;
    let wrong = this.#guessedWrong();

    const finalTick = Math.min(this.#source.finalThrough(), tick - 1);
    while (this.confirmedTick < finalTick) {
      game.advance(this.confirmed, this.#source.inputsFor(++this.confirmedTick));
      this.#used.shift();
    }

    const goal = Math.min(Math.max(tick, this.confirmedTick + 1), this.confirmedTick + MAX_PREDICTED_TICKS);
    wrong ||= reached < this.confirmedTick || reached > goal;
    if (wrong) {
      game.load(this.predicted, game.save(this.confirmed));
      this.predictedTick = this.confirmedTick;
      this.#used.length = 0;
    }
    while (this.predictedTick < goal) {
      const inputs = this.#source.inputsFor(++this.predictedTick);
      this.#used.push(inputs);
      game.advance(this.predicted, inputs);
    }
    return wrong ? Math.max(0, Math.min(reached, goal) - this.confirmedTick) : undefined;
  }

  #guessedWrong(): boolean {
    return this.#used.some((used, index) =>
      this.#source
        .inputsFor(this.confirmedTick + 1 + index)
        .some((input, player) => !this.#game.isSame(input, used[player]!)),
    );
  }
}
