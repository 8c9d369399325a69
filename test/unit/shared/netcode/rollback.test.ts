import { expect, test } from "vitest";
import { MAX_PREDICTED_TICKS, Rollback } from "../../../../shared/netcode/rollback.ts";

/** A game whose world is the list of inputs that it has been given. */
function toyRollback(inputs: number[], source: { final: number }) {
  const calls = { loads: 0, advances: 0 };
  const rollback = new Rollback<number[], number[], number>(
    {
      save: (world) => [...world],
      load: (world, saved) => void (calls.loads++, world.splice(0, Infinity, ...saved)),
      advance: (world, [input]) => void (calls.advances++, world.push(input!)),
      isSame: Object.is,
    },
    { finalThrough: () => source.final, inputsFor: (tick) => [inputs[Math.min(tick, source.final) - 1] ?? 0] },
    [],
    [],
  );
  return { rollback, calls };
}

test("nothing is simulated again while the guesses hold", () => {
  const source = { final: 1 };
  const { rollback, calls } = toyRollback([7, 7, 7, 7], source);
  rollback.advanceTo(1);
  rollback.advanceTo(5);
  source.final = 4;
  expect(rollback.advanceTo(6)).toBeUndefined();
  expect(calls).toEqual({ loads: 0, advances: 4 + 6 });
});

test("a wrong guess is replaced by the truth, and so are the guesses that followed from it", () => {
  const source = { final: 1 };
  const { rollback } = toyRollback([7, 8, 9], source);
  rollback.advanceTo(5);
  source.final = 3;
  expect(rollback.advanceTo(6)).toBe(2);
  expect(rollback.confirmed).toEqual([7, 8, 9]);
  expect(rollback.predicted).toEqual([7, 8, 9, 9, 9, 9]);
});

test("the prediction waits for a server that has fallen silent", () => {
  const { rollback } = toyRollback([7], { final: 1 });
  rollback.advanceTo(1000);
  expect(rollback.predictedTick).toBe(1 + MAX_PREDICTED_TICKS);
});
