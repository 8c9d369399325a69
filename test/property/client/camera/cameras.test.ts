import fc from "fast-check";
import { expect, test } from "vitest";
import { CameraSwitcher, type CameraName } from "../../../../client/camera/camera-switcher.ts";
import { LOWEST_EYE_METRES, WHOLE_PICTURE } from "../../../../client/camera/framing.ts";
import { headOf, nearestRival, type CameraSubjects } from "../../../../client/camera/shot.ts";
import { drawArrows } from "../../../../client/scene/effects/arrows.ts";
import { clampIntent, FULL, type Intent } from "../../../../shared/protocol/intent.ts";
import { POSE_HEADING } from "../../../../shared/protocol/pose.ts";
import { BODY, FIRST_VERTEBRA, HEAD } from "../../../../shared/protocol/stage.ts";
import { aimPose } from "../../../../shared/sim/aim.ts";
import { resolveTuning } from "../../../../shared/sim/tuning.ts";
import { eventOf, subjectsOf, pictured, stand } from "../../../support/filming.ts";

const RUNS = { seed: 5, numRuns: 100 };
const tuning = resolveTuning({});
const real = (min: number, max: number) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);
const stick = fc.oneof(fc.constantFrom(-FULL, 0, FULL), fc.integer({ min: -FULL, max: FULL }));
const intent = fc
  .record({ aimX: stick, aimY: stick, secondAimX: stick, secondAimY: stick, secondAimMask: fc.nat(127) })
  .map(clampIntent);
const place = fc
  .tuple(real(0, tuning.arenaRadius), real(-4, 4), real(-3, 3))
  .map(([metres, bearing, heading]) => [metres * Math.sin(bearing), metres * Math.cos(bearing), heading] as const);
const screen = fc.constantFrom(360 / 800, 3 / 4, 1, 16 / 9, 21 / 9);

/** Giraffes that leap about the arena between pictures: far harder to follow than any match. */
function moments(seats: number) {
  const each = fc.array(fc.tuple(place, intent), { minLength: seats, maxLength: seats });
  return fc.array(each, { minLength: 2, maxLength: 6 });
}

function filmAll(
  camera: CameraName,
  [seats, localPlayers]: readonly [number, number],
  check: (switcher: CameraSwitcher, subjects: CameraSubjects, wish: Intent) => void,
  clear = WHOLE_PICTURE,
) {
  const property = fc.property(moments(seats), screen, intent, (script, aspect, wish) => {
    const subjects = { ...subjectsOf(script[0]!.map(([where]) => where)), clear };
    const switcher = new CameraSwitcher();
    switcher.chosen = camera;
    if (camera === "replay") subjects.frame.replayed = eventOf("blow");
    for (const moment of script) {
      moment.forEach(([, aim], seat) => aimPose(subjects.frame.view.giraffes[seat]!.pose, aim, tuning));
      stand(
        subjects,
        moment.map(([where]) => where),
      );
      switcher.film(subjects, localPlayers, aspect, 1 / 30);
      check(switcher, subjects, wish);
    }
  });
  fc.assert(property, RUNS);
}

test("over the shoulder, the own neck, the arrows and the rival's head are in view on any screen", () => {
  filmAll("shoulder", [2, 1], ({ viewpoint }, subjects, wish) => {
    const points = subjects.skeletons[0]!.slice(FIRST_VERTEBRA, HEAD + 1).map(({ position }) => position);
    points.push(headOf(subjects, nearestRival(subjects, 0, 1)));
    drawArrows({ add: ({ position }) => points.push({ ...position }) }, subjects, 0, wish, tuning);
    expect(points.filter((point) => !pictured(viewpoint, point).visible)).toEqual([]);
  });
});

test("over the shoulder, right on the screen is the giraffe's right", () => {
  filmAll("shoulder", [2, 1], ({ viewpoint: { right } }, subjects) => {
    const heading = subjects.frame.view.giraffes[0]!.pose[POSE_HEADING]!;
    expect(right.x * Math.cos(heading) - right.z * Math.sin(heading)).toBeGreaterThan(0.75);
  });
});

test.each([2, 3, 4])("%i people at one machine are all in view, head to hoof", (seats) => {
  filmAll("shoulder", [seats, seats], ({ viewpoint }, subjects) => {
    const points = subjects.skeletons.flatMap((skeleton) => [skeleton[BODY]!.position, skeleton[HEAD]!.position]);
    expect(points.filter((point) => !pictured(viewpoint, point).visible)).toEqual([]);
  });
});

test.each([
  ["shoulder", 1],
  ["shoulder", 2],
  ["documentary", 0],
  ["ringside", 0],
  ["replay", 0],
] as const)("the %s camera, with %i playing, keeps heads out from under a large HUD", (camera, players) => {
  const clear = { side: 0.75, top: 0.45, bottom: 0.4 };
  filmAll(
    camera,
    [2, players],
    ({ viewpoint }, subjects) => {
      for (const { x, y } of [0, 1].map((seat) => pictured(viewpoint, headOf(subjects, seat)))) {
        expect(Math.abs(x)).toBeLessThan(clear.side);
        expect(y).toBeLessThan(clear.top);
        expect(y).toBeGreaterThan(-clear.bottom);
      }
    },
    clear,
  );
});

test.each(Object.keys(new CameraSwitcher().shots) as CameraName[])("the %s camera stays above the ground", (camera) => {
  filmAll(camera, [3, 0], ({ viewpoint }) => {
    expect(viewpoint.position.y).toBeGreaterThanOrEqual(LOWEST_EYE_METRES - 1e-9);
  });
});

test("no run of gestures takes the trackball under the ground or out of the savanna", () => {
  const gesture = fc.tuple(
    fc.constantFrom("orbit", "slide", "lookAround", "focusAt", "roll", "zoom"),
    real(-3, 3),
    real(-3, 3),
  );
  const property = fc.property(fc.array(gesture, { minLength: 1, maxLength: 30 }), (gestures) => {
    const subjects = subjectsOf();
    const switcher = new CameraSwitcher();
    switcher.chosen = "trackball";
    switcher.film(subjects, 0, 1.5, 1 / 60);
    for (const [name, x, y] of gestures) {
      switcher.trackball[name](name === "zoom" ? Math.exp(x) : x, y);
      switcher.film(subjects, 0, 1.5, 1 / 20);
      const { position } = switcher.viewpoint;
      expect(position.y).toBeGreaterThanOrEqual(LOWEST_EYE_METRES - 1e-9);
      expect(Math.hypot(position.x, position.z)).toBeLessThanOrEqual(100);
    }
  });
  fc.assert(property, RUNS);
});
