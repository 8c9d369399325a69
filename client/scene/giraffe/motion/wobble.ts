import { fromBend, multiply, quat, unrotate, type Quat } from "../../../../shared/math/rotation.ts";
import { toWorld, type Transform } from "../../../../shared/math/transform.ts";
import { TURN } from "../../../../shared/math/trig.ts";
import { addScaled, copy, length, scale, set, subtract, vec3 } from "../../../../shared/math/vector.ts";

/** Short enough to keep the stiffest spring stable. */
const MAX_STEP_SECONDS = 1 / 120;
/** Per second: a fast swing leaves the part trailing in the air. */
const DRAG = 1.5;

const tip = vec3();
const tipVelocity = vec3();
const local = vec3();
const turn = quat();

interface Springiness {
  /** From the joint to the mass, along the joint's +z, in metres. */
  readonly reach: number;
  readonly hertz: number;
  /** A share of critical damping. */
  readonly damping: number;
  /** The greatest bend, in radians. */
  readonly limit: number;
}

/** A mass on a spring at the end of a floppy part: it lags, overshoots and rings as its joint is thrown about. */
export class Wobble {
  readonly #springiness: Springiness;
  readonly #lastTip = vec3();
  readonly #offset = vec3();
  readonly #velocity = vec3();
  readonly #bend = vec3();

  constructor(springiness: Springiness) {
    this.#springiness = springiness;
  }

  /** `joint` is where the part would be if it were stiff. After a `cut` it starts again from rest. */
  follow(joint: Transform, seconds: number, cut: boolean): void {
    const { reach, hertz, damping, limit } = this.#springiness;
    const offset = this.#offset;
    const velocity = this.#velocity;
    toWorld(tip, joint, set(tip, 0, 0, reach));
    if (cut) {
      set(offset, 0, 0, 0);
      set(velocity, 0, 0, 0);
    } else if (seconds > 0) {
      scale(tipVelocity, subtract(tipVelocity, tip, this.#lastTip), 1 / seconds);
      const steps = Math.ceil(seconds / MAX_STEP_SECONDS);
      const step = seconds / steps;
      const rate = TURN * hertz;
      for (let done = 0; done < steps; done++) {
        addScaled(velocity, velocity, subtract(local, tipVelocity, velocity), 2 * damping * rate * step);
        addScaled(velocity, scale(velocity, velocity, 1 - DRAG * step), offset, -rate * rate * step);
        addScaled(offset, offset, subtract(local, velocity, tipVelocity), step);
        const excess = length(offset) / (limit * reach);
        if (excess > 1) scale(offset, offset, 1 / excess);
      }
    }
    copy(this.#lastTip, tip);
    unrotate(local, joint.rotation, offset);
    set(this.#bend, -local.y / reach, local.x / reach, 0);
  }

  /** Turns a joint's rotation by a share of the wobble. */
  bend(rotation: Quat, share: number): void {
    multiply(rotation, rotation, fromBend(turn, this.#bend.x * share, this.#bend.y * share, 0));
  }
}
