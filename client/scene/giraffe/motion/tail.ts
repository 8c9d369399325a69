import { quat } from "../../../../shared/math/rotation.ts";
import { lerp } from "../../../../shared/math/scalar.ts";
import { BODY } from "../../../../shared/protocol/stage.ts";
import { TAIL_LINK } from "../anatomy.ts";
import { fromAngles } from "../curves.ts";
import { FIRST_TAIL, TAIL_JOINTS } from "../joints.ts";
import type { Expression } from "./expression.ts";
import type { Posture } from "./posture.ts";
import { Wobble } from "./wobble.ts";

/** How far each joint bends down when the tail hangs, and when it lies on the ground, in radians. */
const HANGING = [0.15, 0.5, 0.22, 0.05];
const LYING = [0.15, 0.1, -0.45, -0.35];

const turn = quat();

export class Tail {
  readonly #wobble = new Wobble({ reach: TAIL_LINK * TAIL_JOINTS, hertz: 1.1, damping: 0.25, limit: 0.7 });
  #phase = 0;

  /** `down` is how far the giraffe has collapsed, in 0..1. */
  pose(posture: Posture, { tailUp, wag }: Expression, down: number, seconds: number, cut: boolean): void {
    this.#phase += seconds * (1.5 + 18 * wag);
    for (let link = 0; link < TAIL_JOINTS; link++) {
      const pitch = lerp(HANGING[link]! - tailUp * (link === 0 ? 0.6 : 0.25), LYING[link]!, down);
      fromAngles(turn, wag * Math.sin(this.#phase - link * 0.8), pitch, 0);
      const joint = posture.attach(FIRST_TAIL + link, link === 0 ? BODY : FIRST_TAIL + link - 1, turn);
      if (link === 0) this.#wobble.follow(joint, seconds, cut);
      this.#wobble.bend(joint.rotation, 0.4 * (1 - down));
    }
  }
}
