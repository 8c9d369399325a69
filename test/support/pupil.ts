/** Plays a projected page as its prompts say to, with real input and a person's reaction time. */
import { swingRangeOf, sideBendOf } from "../../client/situation.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { Lesson } from "../../shared/protocol/view.ts";
import type { GamePage } from "./game-page.ts";
import { handsOn, type Hardware } from "./hands.ts";

const PICTURE_MS = 50;
const REACTION_SECONDS = 0.25;

export type Pupil = Awaited<ReturnType<typeof pupilOn>>;

/** It plays seat 0. `glance` is called at telling moments, for screenshots. */
export async function pupilOn(game: GamePage, hardware: Hardware, glance = async (_moment: string) => {}) {
  const { page } = game;
  const hands = await handsOn(game, hardware);
  const situation = () => page.evaluate(() => (({ setup, view }) => ({ setup, view }))(necking.frame()!));

  /** Lets the match run for `seconds` at most, and answers whether `moment` came. That runs in the page. */
  function until(seconds: number, moment: (frame: Frame) => unknown): Promise<boolean> {
    const options = `{ stepMs: ${PICTURE_MS}, until: () => (${moment.toString()})(necking.frame()) }`;
    return page.evaluate(`projector.roll(${Math.ceil((seconds * 1000) / PICTURE_MS)}, ${options})`);
  }

  async function wait(seconds: number): Promise<void> {
    await page.evaluate(
      ([count, stepMs]) => projector.roll(count!, { stepMs }),
      [(seconds * 1000) / PICTURE_MS, PICTURE_MS],
    );
  }

  /** Walks and turns until the band is green. */
  async function stepIntoRange(): Promise<void> {
    for (let steps = 0; steps < 30; steps++) {
      const placing = swingRangeOf(await situation(), 0, 1);
      if (placing === "inRange") break;
      await hands.walk(
        Number(placing === "tooFar") - Number(placing === "tooClose"),
        Number(placing === "toRight") - Number(placing === "toLeft"),
      );
      await wait(0.2);
    }
    await hands.walk(0);
  }

  /** Answers once the swing has met something, or has missed. */
  async function swing(from = -1): Promise<void> {
    await hands.aim(from);
    await until(4, ({ view }) => view.giraffes[0]!.windUp === 1);
    await wait(REACTION_SECONDS);
    await glance("wound");
    await hands.aim(-from, -0.3);
    await until(1.2, ({ events }) => events.some(({ kind, actor }) => actor === 0 && /blow|block|miss/.test(kind)));
    await glance("thrown");
    await hands.aim(0);
  }

  /** Waits for the next swing, and guards against it. */
  async function guard(): Promise<void> {
    await until(8, ({ view }) => view.giraffes[1]!.windUp > 0);
    await wait(REACTION_SECONDS);
    const { setup, view } = await situation();
    await hands.aim(-0.45 * Math.sign(sideBendOf(setup, view.giraffes[1]!)));
    await until(1.5, ({ view }) => view.giraffes[0]!.guard !== 0);
    await glance("guarding");
    await until(3, ({ events }) => events.some(({ kind, actor }) => actor === 1 && /blow|block|miss/.test(kind)));
    await glance("swung-at");
    await hands.aim(0);
  }

  async function grab(): Promise<void> {
    await until(6, ({ view }) => view.giraffes[1]!.guard !== 0 && view.giraffes[0]!.holdRest === 0);
    await glance("guarded");
    await hands.walk(1);
    await hands.tongue("grab");
    await until(3, ({ view }) => view.giraffes[0]!.heldSeat === 1);
    await hands.walk(0);
    await glance("grabbed");
    await hands.tongue(undefined);
  }

  async function dodge(): Promise<void> {
    await until(8, ({ view }) => view.giraffes[1]!.windUp > 0.2);
    await wait(REACTION_SECONDS);
    await hands.walk(-1);
    await until(3, ({ events }) => events.some(({ kind, actor }) => actor === 1 && /blow|block|miss/.test(kind)));
    await hands.walk(0);
  }

  async function caress(): Promise<void> {
    await hands.tongue("lick");
    await until(20, ({ view }) => view.bond > 0.3);
    await glance("caressing");
    await until(20, ({ view }) => view.phase === "finished");
    await hands.tongue(undefined);
  }

  /** One try at each lesson. */
  const lessons: Record<Lesson, () => Promise<void>> = {
    async move() {
      await hands.walk(1);
      await until(5, ({ view }) => view.progress > 0);
      await wait(REACTION_SECONDS);
      await hands.walk(0);
    },
    swing: () =>
      wait(1)
        .then(stepIntoRange)
        .then(() => swing()),
    guard,
    tongue: grab,
    dodge,
    caress,
  };
  return { hands, lessons, until, wait, stepIntoRange, swing, guard, grab };
}
