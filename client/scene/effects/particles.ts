import { nextBetween, seeded } from "../../../shared/math/random.ts";
import { addScaled, copy, length, scale, set, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import type { Colour } from "../colour.ts";
import type { ShapeName } from "./atlas.ts";
import { createSprite, type Sprite, type SpriteSink } from "./sprite.ts";

/** A kind of particle. */
export interface Look {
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

/** What differs from one use of a look to the next. */
export interface Emission {
  readonly count?: number;
  /** Scales size and scatter. */
  readonly strength?: number;
  readonly velocity?: Vec3;
  readonly colour?: Colour;
}

interface Particle {
  look: Look | undefined;
  readonly sprite: Sprite;
  readonly velocity: Vec3;
  /** In 0..1. */
  age: number;
  seconds: number;
  strength: number;
  tumble: number;
}

export const MAX_PARTICLES = 400;
const ONE: Emission = {};
const STILL = vec3();

/** A fixed pool; when it is full, the oldest particle gives way. */
export class Particles {
  private readonly random = seeded(9);
  private readonly pool: readonly Particle[] = Array.from({ length: MAX_PARTICLES }, () => ({
    look: undefined,
    sprite: createSprite("glow"),
    velocity: vec3(),
    age: 0,
    seconds: 1,
    strength: 1,
    tumble: 0,
  }));
  private next = 0;

  emit(look: Look, at: Vec3, { count = 1, strength = 1, velocity = STILL, colour = look.colour } = ONE): void {
    for (let index = 0; index < count; index++) {
      const particle = this.pool[this.next]!;
      this.next = (this.next + 1) % MAX_PARTICLES;
      const { sprite } = particle;
      const variety = look.scatter ? this.between(0.65, 1.2) : 1;
      particle.look = look;
      particle.age = 0;
      particle.seconds = look.seconds * variety;
      particle.strength = strength * variety;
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
    for (const particle of this.pool) particle.look = undefined;
  }

  /** Draws before it moves them on, so that even the briefest flash is seen on a slow device. */
  draw(world: SpriteSink, overlay: SpriteSink, dtSeconds: number): void {
    for (let index = 0; index < MAX_PARTICLES; index++) {
      const particle = this.pool[(this.next + index) % MAX_PARTICLES]!;
      const { look, sprite, velocity, age } = particle;
      if (!look) continue;
      const young = look.pops ? Math.max(0, 1 - age * 5) : 1 - age;
      const grown = look.pops ? 1 + young * young * (1.7 - 2.7 * young) : 1 - young * young;
      sprite.width = (look.size[0] + (look.size[1] - look.size[0]) * grown) * particle.strength;
      sprite.height = sprite.width * (look.stretch ?? 1);
      sprite.alpha = (look.alpha ?? 1) * Math.min(1, (1 - age) * (look.alpha ? 1.3 : 3.5));
      if (look.stretch) copy(sprite.axis, velocity);
      (look.overlay ? overlay : world).add(sprite);

      particle.age += dtSeconds / particle.seconds;
      sprite.spin += particle.tumble * dtSeconds;
      velocity.y -= (look.gravity ?? 0) * dtSeconds;
      scale(velocity, velocity, 1 / (1 + (look.drag ?? 0) * dtSeconds));
      addScaled(sprite.position, sprite.position, velocity, dtSeconds);
      if (particle.age >= 1 || sprite.position.y < -0.2) particle.look = undefined;
    }
  }

  private between(min: number, max: number): number {
    return nextBetween(this.random, min, max);
  }
}
