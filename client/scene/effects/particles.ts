import { nextBetween, seeded } from "../../../shared/math/random.ts";
import { addScaled, copy, length, scale, set, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import type { Colour } from "../colour.ts";
import type { ShapeName } from "./atlas.ts";
import { Sprite, type SpriteSink } from "./sprite.ts";

export interface ParticleLook {
  readonly shape: ShapeName;
  readonly colour: Colour;
  readonly seconds: number;
  /** Half its size at birth and once grown, in metres. It grows in the first fifth of its life if it `pops`. */
  readonly size: readonly [from: number, to: number];
  readonly pops?: boolean;
  readonly alpha?: number;
  /** Metres a second, in a random direction. */
  readonly scatter?: number;
  /** Metres a second squared, downward. */
  readonly gravity?: number;
  /** The share of its speed lost each second. */
  readonly drag?: number;
  /** Radians a second, at most. */
  readonly tumble?: number;
  /** Points along its flight, this many times longer than wide. */
  readonly stretch?: number;
  readonly flat?: boolean;
  /** Drawn over everything, because it tells the player something. */
  readonly overlay?: boolean;
}

/** The values that vary between emissions of one look. */
interface Emission {
  readonly count?: number;
  /** Scales size and scatter. */
  readonly strength?: number;
  readonly velocity?: Vec3;
  readonly colour?: Colour;
  readonly delaySeconds?: number;
}

/** A particle copies its look's numbers: looks have different hidden classes, so reading them would box each number. */
class Particle {
  readonly sprite = new Sprite("glow");
  readonly velocity = vec3();
  /** It appears at 0 and is gone at 1. */
  age = 1;
  seconds = 1;
  from = 0;
  to = 0;
  pops = false;
  alpha = 1;
  gravity = 0;
  drag = 0;
  tumble = 0;
  stretch = 0;
  overlay = false;
}

export const MAX_PARTICLES = 400;
const ONE: Emission = {};
const STILL = vec3();

/** A fixed pool; when it is full, the oldest particle is reused. */
export class Particles {
  private readonly random = seeded(9);
  private readonly pool: readonly Particle[] = Array.from({ length: MAX_PARTICLES }, () => new Particle());
  private next = 0;

  emit(
    look: ParticleLook,
    at: Vec3,
    { count = 1, strength = 1, velocity = STILL, colour = look.colour, delaySeconds = 0 } = ONE,
  ): void {
    for (let index = 0; index < count; index++) {
      const particle = this.pool[this.next]!;
      this.next = (this.next + 1) % MAX_PARTICLES;
      const { sprite } = particle;
      const variety = look.scatter ? this.between(0.65, 1.2) : 1;
      particle.seconds = look.seconds * variety;
      particle.age = -delaySeconds / particle.seconds;
      particle.from = look.size[0] * strength * variety;
      particle.to = look.size[1] * strength * variety;
      particle.pops = look.pops ?? false;
      particle.alpha = look.alpha ?? 1;
      particle.gravity = look.gravity ?? 0;
      particle.drag = look.drag ?? 0;
      particle.stretch = look.stretch ?? 0;
      particle.overlay = look.overlay ?? false;
      particle.tumble = (look.tumble ?? 0) * this.between(-1, 1);
      const way = set(particle.velocity, this.between(-1, 1), this.between(-1, 1), this.between(-1, 1));
      addScaled(way, velocity, way, ((look.scatter ?? 0) * strength * this.between(0.5, 1)) / length(way));
      copy(sprite.position, at);
      set(sprite.axis, 0, 0, 0);
      sprite.shape = look.shape;
      sprite.colour = colour;
      sprite.flat = look.flat ?? false;
      sprite.spin = particle.tumble;
    }
  }

  /** True about `perSecond` times a second, when asked on every picture. */
  chance(perSecond: number, dtSeconds: number): boolean {
    return this.between(0, 1) < perSecond * dtSeconds;
  }

  clear(): void {
    for (const particle of this.pool) particle.age = 1;
  }

  /** Draws before it advances the particles, so that even the briefest flash is seen on a slow device. */
  draw(world: SpriteSink, overlay: SpriteSink, dtSeconds: number, size = 1): void {
    for (let index = 0; index < MAX_PARTICLES; index++) {
      const particle = this.pool[(this.next + index) % MAX_PARTICLES]!;
      if (particle.age >= 1) continue;
      const { sprite, velocity, age, pops, stretch, alpha } = particle;
      particle.age += dtSeconds / particle.seconds;
      if (age < 0) continue;
      const young = pops ? Math.max(0, 1 - age * 5) : 1 - age;
      const grown = pops ? 1 + young * young * (1.7 - 2.7 * young) : 1 - young * young;
      sprite.width = size * (particle.from + (particle.to - particle.from) * grown);
      sprite.height = sprite.width * (stretch || 1);
      // Translucent particles fade all through their life, and opaque ones only at its end.
      sprite.alpha = alpha * Math.min(1, (1 - age) * (alpha < 1 ? 1.3 : 3.5));
      if (stretch > 0) copy(sprite.axis, velocity);
      (particle.overlay ? overlay : world).add(sprite);

      sprite.spin += particle.tumble * dtSeconds;
      velocity.y -= particle.gravity * dtSeconds;
      scale(velocity, velocity, 1 / (1 + particle.drag * dtSeconds));
      addScaled(sprite.position, sprite.position, velocity, dtSeconds);
      if (sprite.position.y < -0.2) particle.age = 1;
    }
  }

  private between(min: number, max: number): number {
    return nextBetween(this.random, min, max);
  }
}
