import { ramp } from "../../../shared/math/scalar.ts";
import { addScaled, copy, distance, subtract, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import { mix, WHITE, type Colour } from "../colour.ts";
import { Sprite, type SpriteSink } from "./sprite.ts";

const SAMPLES = 24;
const SPACING_METRES = 0.11;
const FADE_SECONDS = 0.26;
/** Head speeds in m/s. No swing reaches `impossible`, so that is a teleport. */
const SPEEDS = { faint: 4.5, full: 9, impossible: 45 };

/** The smear that a fast head leaves, which shows where a swing came from and how hard it was. */
export class Trail {
  private readonly sprite: Sprite;
  private readonly samples = Array.from({ length: SAMPLES }, () => ({ at: vec3(), life: 0, strength: 0 }));
  private readonly last = vec3();
  private readonly step = vec3();
  private next = 0;

  constructor(colour: Colour) {
    this.sprite = new Sprite("glow", { colour: mix(colour, WHITE, 0.7) });
  }

  draw(out: SpriteSink, head: Vec3, dtSeconds: number): void {
    if (dtSeconds > 0) this.extend(head, dtSeconds);
    const { sprite } = this;
    for (let index = 0; index < SAMPLES; index++) {
      const sample = this.samples[index]!;
      if (sample.life <= 0) continue;
      copy(sprite.position, sample.at);
      sprite.width = sprite.height = 0.1 + 0.26 * sample.life;
      sprite.alpha = 0.75 * sample.strength * sample.life;
      out.add(sprite);
      sample.life -= dtSeconds / FADE_SECONDS;
    }
  }

  private extend(head: Vec3, dtSeconds: number): void {
    const metres = distance(head, this.last);
    const speed = metres / dtSeconds;
    if (speed > SPEEDS.faint && speed < SPEEDS.impossible) {
      const count = Math.ceil(metres / SPACING_METRES);
      subtract(this.step, head, this.last);
      for (let index = 1; index <= count; index++) {
        const sample = this.samples[this.next]!;
        this.next = (this.next + 1) % SAMPLES;
        addScaled(sample.at, this.last, this.step, index / count);
        sample.life = 1 - ((1 - index / count) * dtSeconds) / FADE_SECONDS;
        sample.strength = ramp(speed, SPEEDS.faint, SPEEDS.full);
      }
    }
    copy(this.last, head);
  }
}
