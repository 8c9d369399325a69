import { describe, expect, test } from "vitest";
import { headOf } from "../../../../../client/camera/shot.ts";
import { drawArrows } from "../../../../../client/scene/effects/arrows.ts";
import { LOOKS, SEAT_COLOURS } from "../../../../../client/scene/effects/looks.ts";
import { MAX_PARTICLES, Particles } from "../../../../../client/scene/effects/particles.ts";
import { REACTIONS } from "../../../../../client/scene/effects/reactions.ts";
import { MatchClock } from "../../../../../client/scene/match-clock.ts";
import { distance, vec3 } from "../../../../../shared/math/vector.ts";
import { EVENT_KINDS, NOBODY, type MatchEvent } from "../../../../../shared/protocol/event.ts";
import { clampIntent, FULL } from "../../../../../shared/protocol/intent.ts";
import { resolveTuning } from "../../../../../shared/sim/tuning.ts";
import { subjectsOf, eventOf, FACING, spritesOf } from "../../../../support/filming.ts";

function reactTo(event: MatchEvent, blood = true) {
  const particles = new Particles();
  let shaken = 0;
  REACTIONS[event.kind](event, { particles, subjects: subjectsOf(), blood, shake: (strength) => (shaken = strength) });
  const picture = (dtSeconds: number) => spritesOf((out) => particles.draw(out, out, dtSeconds));
  picture(0.1);
  const sprites = picture(0.6);
  return { sprites: sprites.length > 0 ? sprites : picture(0), shaken, picture };
}

describe("events", () => {
  test.each(EVENT_KINDS)("%s shows in the arena, and clears away", (kind) => {
    const { sprites, picture } = reactTo(eventOf(kind));
    const seen = sprites.filter(
      ({ position, width, alpha }) => distance(position, vec3()) < 8 && width > 0.05 && alpha > 0.2,
    );
    expect(seen.length).toBeGreaterThan(0);
    picture(4);
    expect(picture(0)).toEqual([]);
  });

  test("a drawn round, which has no winner, shows too", () => {
    expect(reactTo(eventOf("roundWon", { actor: NOBODY, target: NOBODY })).sprites.length).toBeGreaterThan(0);
  });

  test("a blow bursts where it landed, and a harder one is bigger and shakes more", () => {
    const point = vec3(1, 2.5, -1);
    const [tap, huge] = [0.02, 0.2].map((amount) => {
      const { sprites, shaken } = reactTo(eventOf("blow", { point, amount }));
      const { position, width } = sprites.find(({ shape }) => shape === "burst")!;
      return { shaken, position, width };
    });
    expect(huge!.position).toEqual(point);
    expect(huge!.width).toBeGreaterThan(2 * tap!.width);
    expect(huge!.shaken).toBeGreaterThan(2 * tap!.shaken);
  });

  test("with blood off, nothing bleeds", () => {
    const bleeding = (blood: boolean) =>
      EVENT_KINDS.filter((kind) =>
        reactTo(eventOf(kind, { amount: 1 }), blood).sprites.some(
          ({ colour }) => colour.join() === LOOKS.blood.colour.join(),
        ),
      );
    expect(bleeding(true)).toContain("blow");
    expect(bleeding(false)).toEqual([]);
  });

  test("in a storm of particles the newest still shows", () => {
    const particles = new Particles();
    particles.emit(LOOKS.dust, vec3(), { count: MAX_PARTICLES * 2 });
    particles.emit(LOOKS.shield, vec3());
    const sprites = spritesOf((out) => particles.draw(out, out, 0));
    expect(sprites).toHaveLength(MAX_PARTICLES);
    expect(sprites.at(-1)!.shape).toBe("shield");
  });
});

describe("the target arrows", () => {
  const arrows = (aimX: number, windUp = 0) => {
    const subjects = subjectsOf([[0, 0, 0], FACING[1]!]);
    subjects.frame.view.giraffes[0]!.windUp = windUp;
    const sprites = spritesOf((out) => drawArrows(out, subjects, 0, clampIntent({ aimX }), resolveTuning({})));
    return { sprites, tip: sprites.at(-1)!, head: headOf(subjects, 0) };
  };

  test("point where the player aims before the neck has moved", () => {
    expect(arrows(FULL).tip.position.x).toBeGreaterThan(1);
    expect(arrows(-FULL).tip.position.x).toBeLessThan(-1);
    expect(arrows(FULL).head.x).toBe(0);
  });

  test("are in the player's colour, and faint while the neck is where it should be", () => {
    expect(arrows(FULL).tip).toMatchObject({ colour: SEAT_COLOURS[0], alpha: 1 });
    expect(arrows(0).tip.alpha).toBeLessThan(0.7);
  });

  test("light up one by one as a swing is wound up", () => {
    const lit = (windUp: number) =>
      arrows(FULL, windUp).sprites.filter(({ colour }) => colour.join() !== SEAT_COLOURS[0]!.join());
    expect([0, 0.5, 1].map((windUp) => lit(windUp).length)).toEqual([0, 4, 8]);
  });
});

test("effects keep to the match's pace, and start afresh after a seek", () => {
  const { frame } = subjectsOf();
  const clock = new MatchClock();
  let nowMs = 0;
  const after = (ticks: number) => {
    frame.view.tick += ticks;
    clock.advance(frame, (nowMs += 100));
    return clock.jumped ? "jumped" : Number(clock.matchSeconds.toFixed(3));
  };
  expect([0, 6, 0, 1.5, 600, 6, -300].map(after)).toEqual(["jumped", 0.1, 0, 0.025, "jumped", 0.1, "jumped"]);
});
