import { describe, expect, test } from "vitest";
import { CameraSwitcher, type CameraName } from "../../../../client/camera/camera-switcher.ts";
import { Director, CAMERA_SETUPS } from "../../../../client/camera/director.ts";
import { headOf, type CameraSubjects } from "../../../../client/camera/shot.ts";
import { obstructs } from "../../../../client/camera/sight.ts";
import { rayThrough } from "../../../../client/camera/viewpoint.ts";
import { addScaled, distance, vec3 } from "../../../../shared/math/vector.ts";
import { subjectsOf, eventOf, FACING, pictured, stand } from "../../../support/filming.ts";

const STEP = 1 / 30;

function switcherOn(camera: CameraName, subjects: CameraSubjects = subjectsOf()) {
  const switcher = new CameraSwitcher();
  switcher.chosen = camera;
  const film = (seconds: number, each?: () => void) => {
    for (let passed = 0; passed < seconds; passed += STEP) {
      switcher.film(subjects, 0, 16 / 9, STEP);
      each?.();
    }
  };
  film(STEP);
  return { switcher, subjects, film, view: switcher.viewpoint, trackball: switcher.trackball };
}

describe("the shoulder camera", () => {
  test("shows a rival who stands dead ahead beside the own neck, not behind it", () => {
    const { view } = switcherOn("shoulder");
    const [own, rival] = FACING.map(([x, z]) => pictured(view, vec3(x, 3, z)).x);
    expect(Math.abs(own! - rival!)).toBeGreaterThan(0.2);
  });

  test("follows whichever fighter a spectator picks", () => {
    for (const seat of [0, 1]) {
      const { view } = switcherOn("shoulder", { ...subjectsOf(), seat });
      expect(Math.sign(view.position.x)).toBe(Math.sign(FACING[seat]![0]));
    }
  });

  test("shows the whole brawl to a player who is out of it", () => {
    const { switcher, subjects, film } = switcherOn("shoulder", subjectsOf([...FACING, [0, 5, 0]]));
    subjects.frame.view.giraffes[0]!.condition = "yielded";
    film(STEP);
    expect(switcher.active).toBe("shared");
  });

  test("shakes at a blow and then settles, but not with reduced motion", () => {
    for (const reducedMotion of [false, true]) {
      const { switcher, view, film } = switcherOn("shoulder", { ...subjectsOf(), reducedMotion });
      const rest = { ...view.position };
      switcher.shake(1);
      film(STEP);
      expect(distance(view.position, rest) > 0.02).toBe(!reducedMotion);
      film(1);
      expect(distance(view.position, rest)).toBeLessThan(1e-6);
    }
  });
});

describe("the documentary", () => {
  function direct(seconds: number, before: (subjects: CameraSubjects) => void = () => {}) {
    const subjects = subjectsOf();
    const director = new Director();
    director.direct(subjects.frame, Infinity);
    const cuts = [];
    for (let at = STEP; at < seconds; at += STEP) {
      before(subjects);
      if (director.direct(subjects.frame, STEP)) cuts.push({ at, setup: director.setup });
    }
    return cuts;
  }

  test("varies its takes, and never cuts to the same one", () => {
    const setups = direct(120).map(({ setup }) => setup);
    expect(new Set(setups).size).toBeGreaterThanOrEqual(5);
    expect(setups.filter((setup, index) => setup === setups[index - 1])).toEqual([]);
  });

  test("does not flicker when events come thick and fast", () => {
    const cuts = direct(
      60,
      (subjects) => (subjects.frame.events = [eventOf("hold"), eventOf("blow"), eventOf("pluck")]),
    );
    expect(cuts.length).toBeGreaterThan(5);
    const lengths = cuts.slice(1).map(({ at }, index) => at - cuts[index]!.at);
    expect(Math.min(...lengths)).toBeGreaterThanOrEqual(2.5 - STEP);
  });

  test("holds its take while a swing is wound up", () => {
    expect(direct(9).length).toBeGreaterThan(0);
    expect(direct(9, (subjects) => (subjects.frame.view.giraffes[1]!.windUp = 1))).toEqual([]);
  });

  test("goes close on a lick, and cuts to a knock-out at once", () => {
    const [lick] = direct(4, (subjects) => (subjects.frame.events = [eventOf("eyeLick")]));
    expect(CAMERA_SETUPS[lick!.setup].subject).toBe("faces");
    expect(direct(0.1, (subjects) => (subjects.frame.events = [eventOf("knockOut")]))).toHaveLength(1);
  });

  test("has both heads in every take of a quiet fight, and cuts only without reduced motion", () => {
    for (const reducedMotion of [false, true]) {
      const { switcher, subjects, view, film } = switcherOn("documentary", { ...subjectsOf(), reducedMotion });
      let cuts = 0;
      film(60, () => {
        cuts += Number(switcher.justCut);
        expect([0, 1].every((seat) => pictured(view, headOf(subjects, seat)).visible)).toBe(true);
      });
      expect(cuts > 0).toBe(!reducedMotion);
    }
  });
});

describe("the trackball", () => {
  test("centres a clicked head, and follows it as the giraffe walks", () => {
    const { subjects, view, film, trackball } = switcherOn("trackball");
    const { x, y } = pictured(view, headOf(subjects, 1));
    trackball.focusAt(x, y);
    stand(subjects, [FACING[0]!, [5, 3, 0]]);
    film(2);
    const centred = pictured(view, headOf(subjects, 1));
    expect(Math.hypot(centred.x, centred.y)).toBeLessThan(0.01);
  });

  test("slides the scene with the pointer, however it is rolled", () => {
    const { view, film, trackball } = switcherOn("trackball");
    trackball.roll(1);
    film(2);
    const pivot = addScaled(vec3(), view.position, view.forward, view.focus);
    trackball.slide(0.2, 0.1);
    film(2);
    expect(pictured(view, pivot).x * view.aspect).toBeCloseTo(0.2);
    expect(pictured(view, pivot).y).toBeCloseTo(0.1);
  });

  test.each([0, 1, 2.5])("orbits the near side of the scene with the pointer, rolled by %f", (roll) => {
    const { view, film, trackball } = switcherOn("trackball");
    trackball.roll(roll);
    film(2);
    const near = addScaled(vec3(), view.position, view.forward, view.focus - 2);
    trackball.orbit(0.05, 0);
    film(2);
    const { x, y } = pictured(view, near);
    expect(x).toBeGreaterThan(Math.abs(y) * 5);
  });

  test.each([false, true])("a ray through a point's place in the picture meets it (orthographic: %s)", (flat) => {
    const { view, film, trackball } = switcherOn("trackball");
    if (flat) trackball.toggleOrthographic();
    trackball.roll(0.4);
    film(1);
    const point = vec3(2, 4, 3);
    const { x, y } = pictured(view, point);
    const { origin, direction } = rayThrough(view, x, y);
    expect(distance(addScaled(vec3(), origin, direction, distance(origin, point)), point)).toBeLessThan(1e-6);
  });
});

test("a trunk is in the way only between the camera and a giraffe", () => {
  const { subjects, view } = switcherOn("shared");
  const chest = vec3(FACING[0]![0], 3, 0);
  const toward = (share: number) => addScaled(vec3(), chest, addScaled(vec3(), view.position, chest, -1), share);
  const inTheWay = (centre = chest) => obstructs({ centre, radius: 0.3 }, view, subjects.skeletons, 0.3);
  expect(inTheWay(toward(0.4))).toBe(true);
  expect(inTheWay(toward(-0.4))).toBe(false);
  expect(inTheWay(addScaled(vec3(), toward(0.4), view.right, 9))).toBe(false);
});
