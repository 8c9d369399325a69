import { set } from "../../../shared/math/vector.ts";
import { SUN_BEARING } from "../../camera/shot.ts";
import { colour } from "../colour.ts";
import { Sprite, type SpriteSink } from "./sprite.ts";

const BIRDS = 9;
const MOTES = 46;
/** Motes drift across a square this wide, and come back on the other side. */
const AIR_METRES = 26;

const bird = new Sprite("bird", { colour: colour("#74424a"), alpha: 0.75 });
const mote = new Sprite("glow", { colour: colour("#fff2c4") });

/** A flock of birds that circles the plain, and dust in the sunlight. Both are functions of time alone. */
export function drawAir(out: SpriteSink, seconds: number, density: number): void {
  for (let index = 0; index < BIRDS; index++) {
    const rank = Math.ceil(index / 2);
    const bearing = SUN_BEARING - 0.14 + seconds * 0.012 - rank * 0.021;
    const height = 31 + rank * (index % 2 ? 1 : -0.7) + Math.sin(seconds * 0.6 + index) * 0.4;
    set(bird.position, Math.sin(bearing) * 140, height, Math.cos(bearing) * 140);
    bird.width = 1;
    bird.height = 0.25 + 0.9 * Math.sin(seconds * 5 + index * 1.9);
    out.add(bird);
  }
  for (let index = 0; index < MOTES * density; index++) {
    const across = (index * 0.618 + seconds * 0.011 * (1 + (index % 3))) % 1;
    const height = 0.4 + ((index * 0.377) % 1) * 4.2 + 0.3 * Math.sin(seconds * 0.5 + index);
    set(mote.position, (across - 0.5) * AIR_METRES, height, (((index * 0.755) % 1) - 0.5) * AIR_METRES);
    mote.width = mote.height = 0.035 + (index % 4) * 0.008;
    mote.alpha = Math.sin(across * Math.PI) * (0.55 + 0.35 * Math.sin(seconds * 1.3 + index * 2));
    out.add(mote);
  }
}
