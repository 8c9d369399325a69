import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { listJoints, listSolids, solidAlong } from "../../../../client/testbed/world-parts.ts";
import { asSource, withValue } from "../../../../client/testbed/changes.ts";
import { startGrab } from "../../../../client/testbed/grab.ts";
import { SCENES, type ReadyScene } from "../../../../client/testbed/scenes.ts";
import { describeSelection } from "../../../../client/testbed/selection.ts";
import { summarise, HISTORY_TICKS } from "../../../../client/testbed/history.ts";
import { Playback } from "../../../../client/testbed/playback.ts";
import { Workbench } from "../../../../client/testbed/workbench.ts";
import { vec3 } from "../../../../shared/math/vector.ts";
import { relaxedIntent } from "../../../../shared/protocol/intent.ts";
import { POSE_HEADING, POSE_Z } from "../../../../shared/protocol/pose.ts";
import { BODY, HEAD } from "../../../../shared/protocol/stage.ts";
import { freeMatch } from "../../../../shared/sim/match.ts";
import { liveWorlds, loadPhysics } from "../../../../shared/sim/physics.ts";
import { checksumMatch } from "../../../../shared/sim/save.ts";
import { TUNABLES } from "../../../../shared/sim/tunables.ts";
import { TUNABLE_NAMES } from "../../../../shared/sim/tuning.ts";

await loadPhysics();

function benchWith(scene: ReadyScene) {
  const bench = new Workbench({}, relaxedIntent);
  onTestFinished(() => freeMatch(bench.match));
  bench.reset(scene);
  return bench;
}

function run(bench: Workbench, ticks = Infinity) {
  for (let left = ticks; left > 0 && !bench.atEnd; left--) bench.step();
  return bench.history.flatMap(({ events }) => events);
}

test("each ready scene shows what its title says", () => {
  expect(run(benchWith(SCENES.swing))).toContainEqual(
    expect.objectContaining({ kind: "blow", actor: 0, part: "flank" }),
  );

  const necks = benchWith(SCENES.necks);
  run(necks);
  const touching = necks.history.filter(({ contacts }) =>
    contacts.some(({ striker, struck }) => striker.bone > BODY && struck.bone > BODY),
  );
  expect(touching.length).toBeGreaterThan(60);

  const turning = benchWith(SCENES.turning);
  run(turning, 120);
  for (const { pose } of turning.match.view.giraffes) expect(pose[POSE_HEADING]).not.toBeCloseTo(Math.PI / 2, 0);

  const branch = benchWith(SCENES.branch);
  expect(run(branch, 240)).toContainEqual(expect.objectContaining({ kind: "hold", part: "branch" }));
  expect(Math.max(...branch.match.view.branches.map(({ drop }) => drop))).toBeGreaterThan(0.3);
});

test("after a rewind the same moment plays out the same, and after an edit differently", () => {
  const bench = benchWith(SCENES.swing);
  run(bench);
  const [checksum, { peakHeadSpeed }] = [checksumMatch(bench.match), summarise(bench.history)];
  bench.seek(100);
  expect(listJoints(bench.match)[0]!.target.z, "the wind-up's target").toBeLessThan(0);
  run(bench);
  expect(checksumMatch(bench.match)).toBe(checksum);

  bench.retune({ neckTorque: TUNABLES.neckTorque.value / 4, headMass: 40 });
  bench.seek(100);
  const { handle } = listSolids(bench.match).find(({ owner }) => owner?.bone === HEAD)!.collider;
  expect(describeSelection(bench.match, { kind: "collider", handle })!.values).toContainEqual(["Mass", "40.0 kg"]);
  run(bench);
  expect(summarise(bench.history.slice(101)).peakHeadSpeed).toBeLessThan(peakHeadSpeed * 0.9);
  expect(summarise(bench.before).peakHeadSpeed).toBe(peakHeadSpeed);
});

test("edits to limits, anchors and shapes reach a paused world", () => {
  const bench = benchWith(SCENES.open);
  bench.retune({ swingLimit: 0.3, vertebraLength: 0.25, skullRadius: 0.2 });
  const joint = listJoints(bench.match)[2]!;
  expect([joint.limits.x, joint.anchor.y]).toEqual([expect.closeTo(0.3), expect.closeTo(0.25)]);
  expect(listSolids(bench.match).find(({ owner }) => owner?.bone === HEAD)!.radius).toBeCloseTo(0.2);
  expect(() => bench.retune({ swingLimit: 99 })).toThrow(/swingLimit/);
  expect(bench.changes.swingLimit).toBe(0.3);
});

test("every slider can be thrown to either end in the middle of a scene", () => {
  const bench = benchWith(SCENES.necks);
  run(bench, 120);
  for (const name of TUNABLE_NAMES) {
    for (const value of [TUNABLES[name].min, TUNABLES[name].max]) {
      bench.retune({ [name]: value });
      bench.step();
      expect(
        bench.match.view.giraffes.every(({ pose }) => pose.every(Number.isFinite)),
        `${name} ${value}`,
      ).toBe(true);
    }
  }
});

test.each([BODY, HEAD])("bone %i can be picked on sight and pulled", (bone) => {
  const bench = benchWith(SCENES.open);
  const { match } = bench;
  const [giraffe] = match.giraffes;
  const { x, y } =
    bone === BODY
      ? { ...giraffe!.skeleton[BODY]!.position, y: match.tuning.torsoHeight }
      : giraffe!.skeleton[HEAD]!.position;
  const hit = solidAlong(match, { origin: vec3(x + 0.1, y + 0.05, -6), direction: vec3(0, 0, 1) })!;
  expect(hit.solid.owner).toEqual({ seat: 0, bone });
  const { groups } = describeSelection(match, { kind: "collider", handle: hit.solid.collider.handle })!;
  expect(TUNABLE_NAMES.filter((name) => groups.includes(TUNABLES[name].group))).toContain(
    bone === BODY ? "bodyMass" : "headMass",
  );
  const startZ = giraffe!.view.pose[POSE_Z]!;
  bench.grab = startGrab(match, 0, bone, hit.point);
  bench.grab.goal.z -= 1.5;
  run(bench, 90);
  expect(giraffe!.skeleton[bone]!.position.z).toBeLessThan(startZ - 0.5);
});

test("the clock can be slowed, stopped and stepped, and a scene loops without leaking", () => {
  const bench = benchWith(SCENES.swing);
  const playback = new Playback(bench);
  const play = (seconds: number) => {
    for (let picture = 0; picture < seconds * 10; picture++) playback.advance(100.01);
    return bench.moment.tick;
  };
  const worlds = liveWorlds();
  playback.speed.value = 0.25;
  expect(play(2)).toBe(30);
  playback.stepForward();
  expect(play(1)).toBe(31);
  playback.stepBack();
  expect(play(1)).toBe(30);
  playback.speed.value = 1;
  playback.togglePause();
  expect(play(SCENES.swing.seconds)).toBeLessThan(31);
  expect(liveWorlds()).toBe(worlds);
  playback.reset(SCENES.open);
  expect(play(11)).toBeGreaterThan(HISTORY_TICKS);
  expect(bench.history).toHaveLength(HISTORY_TICKS);
});

test("copied rows are in the form that the tuning table's source uses", () => {
  const source = readFileSync(new URL("../../../../shared/sim/tunables.ts", import.meta.url), "utf8");
  expect(source).toContain(asSource({ neckTorque: TUNABLES.neckTorque.value }));
  const changes = withValue({}, "neckTorque", 1234);
  expect(asSource(changes)).toMatch(/^ {4}neckTorque: \[1234, .*\],\n$/);
  expect(withValue(changes, "neckTorque", TUNABLES.neckTorque.value)).toEqual({});
});
