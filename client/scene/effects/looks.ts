import { PLAYER_COLOURS } from "../../palette.ts";
import { colour, WHITE, type Colour } from "../colour.ts";
import { FRESH_LEAVES } from "../savanna/branch.ts";
import type { ShapeName } from "./atlas.ts";
import type { ParticleLook } from "./particles.ts";

export const SEAT_COLOURS: readonly Colour[] = PLAYER_COLOURS.map(({ hex }) => colour(hex));
export const GOLD = colour("#ffd93b");
export const FLAME = colour("#ff5a2b");
export const SPIT = colour("#dff6ff");
const PINK = colour("#ff5c93");
const DUST = colour("#f6cf9a");
export const STEEL = colour("#8fdcff");
export const ALARM = colour("#f01818");
export const GREEN = colour("#4fdc3c");

/** An emblem that pops up, hangs long enough to be read, and drifts off. */
function sign(shape: ShapeName, paint: Colour, size = 0.36, seconds = 1.1): ParticleLook {
  return {
    shape,
    colour: paint,
    seconds,
    size: [size * 0.4, size],
    pops: true,
    gravity: -0.9,
    drag: 1.5,
    overlay: true,
  };
}

export const LOOKS = {
  burst: { shape: "burst", colour: GOLD, seconds: 0.3, size: [0.24, 0.4], pops: true, tumble: 1.5, overlay: true },
  flash: { shape: "glow", colour: colour("#fff4cf"), seconds: 0.25, size: [1.1, 1.5], alpha: 0.7, overlay: true },
  shock: { shape: "ring", colour: WHITE, seconds: 0.36, size: [0.3, 1.15], alpha: 0.95, overlay: true },
  spark: {
    shape: "streak",
    colour: colour("#fff3c0"),
    seconds: 0.42,
    size: [0.09, 0.03],
    scatter: 10,
    drag: 4,
    stretch: 3.5,
    overlay: true,
  },
  star: {
    shape: "star",
    colour: GOLD,
    seconds: 1,
    size: [0.14, 0.2],
    scatter: 3.6,
    gravity: 3,
    drag: 2,
    tumble: 7,
    overlay: true,
  },
  sparkle: { shape: "sparkle", colour: GOLD, seconds: 0.9, size: [0.26, 0.12], scatter: 2, drag: 2.5, tumble: 1 },
  blood: {
    shape: "drop",
    colour: colour("#b3101f"),
    seconds: 1.2,
    size: [0.11, 0.07],
    scatter: 4,
    gravity: 9,
    stretch: 1.4,
  },
  slobber: { shape: "drop", colour: SPIT, seconds: 0.9, size: [0.1, 0.07], scatter: 1.8, gravity: 7, stretch: 1.3 },
  sweat: { shape: "drop", colour: STEEL, seconds: 0.7, size: [0.12, 0.09], scatter: 1.3, gravity: 7, stretch: 1.1 },
  leaf: {
    shape: "leaf",
    colour: FRESH_LEAVES,
    seconds: 2.2,
    size: [0.16, 0.14],
    scatter: 2.2,
    gravity: 2.2,
    drag: 2.2,
    tumble: 5,
  },
  heart: {
    shape: "heart",
    colour: PINK,
    seconds: 2,
    size: [0.03, 0.15],
    pops: true,
    scatter: 1.8,
    gravity: -1,
    drag: 1.6,
    tumble: 0.3,
  },
  confetti: {
    shape: "leaf",
    colour: GOLD,
    seconds: 2.8,
    size: [0.12, 0.12],
    scatter: 5,
    gravity: 2.6,
    drag: 1.8,
    tumble: 9,
  },
  dust: {
    shape: "puff",
    colour: DUST,
    seconds: 1.5,
    size: [0.16, 0.6],
    alpha: 0.45,
    scatter: 0.9,
    gravity: -0.5,
    drag: 2,
    tumble: 1,
  },
  fluff: {
    shape: "puff",
    colour: colour("#fff1d6"),
    seconds: 0.55,
    size: [0.1, 0.3],
    alpha: 0.7,
    scatter: 1.6,
    drag: 4,
    tumble: 1,
  },
  groundWave: { shape: "ring", colour: WHITE, seconds: 0.8, size: [1, 3.2], alpha: 0.9, flat: true },
  splat: { ...sign("splat", SPIT, 0.34, 0.8), gravity: 0.8 },
  shield: sign("shield", STEEL, 0.4, 0.9),
  brokenShield: { ...sign("brokenShield", STEEL, 0.55, 1.1), gravity: 1.6, tumble: 1.2 },
  whoosh: sign("whoosh", WHITE, 0.5, 0.7),
  alarm: sign("alarm", GOLD),
  cross: sign("cross", FLAME, 0.3),
  tick: sign("tick", colour("#9be36a"), 0.45, 1.5),
  flag: sign("flag", WHITE, 0.5, 2.2),
  hourglass: sign("hourglass", GOLD, 0.42, 1.6),
  bigHeart: sign("heart", PINK, 0.42, 1.8),
  brokenHeart: sign("brokenHeart", PINK, 0.6, 1.8),
} as const satisfies Record<string, ParticleLook>;
