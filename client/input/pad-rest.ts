import { depthOf, HAT_REST, type PadState } from "./pad-layout.ts";

/** An axis that leaves its rest by less than this is only noisy. */
const MOVED = 0.25;
/** An axis this near a place is there. */
const NEAR = 0.12;
/** A stick that was held when the pad appeared has sprung back once it has stayed at its centre this long. */
const CENTRED_SECONDS = 0.5;
/** It was a pedal held halfway after all, if it then stays where it was first seen this long. */
const RETURNED_SECONDS = 8;

/**
 * A pad's inputs, measured from where they rested when it appeared. Pedals, throttles and worn sticks do not rest at 0,
 * and a flight stick's switches are buttons that stay down.
 */
export class RestedPad implements PadState {
  readonly axes: number[];
  readonly buttons: { value: number; pressed: boolean }[];
  /** Each axis's rest, as the pad reports it. */
  readonly rests: number[];
  /** Whether anything on it has moved since it appeared. */
  hasMoved = false;
  readonly #firstAxes: readonly number[];
  /** How long each axis has stayed at its other possible rest. */
  readonly #staySeconds: number[];
  /** The least that each button has read. */
  readonly #floors: number[];

  constructor({ axes, buttons }: PadState) {
    this.#firstAxes = [...axes];
    this.rests = [...axes];
    this.axes = axes.map(() => 0);
    this.#staySeconds = axes.map(() => 0);
    this.#floors = buttons.map(depthOf);
    this.buttons = buttons.map(() => ({ value: 0, pressed: false }));
  }

  update({ axes, buttons }: PadState, seconds: number): void {
    for (let index = 0; index < this.axes.length; index++) this.#updateAxis(index, axes[index] ?? 0, seconds);
    for (let index = 0; index < this.buttons.length; index++) {
      const depth = depthOf(buttons[index]);
      if (Math.abs(depth - this.#floors[index]!) > MOVED) this.hasMoved = true;
      const floor = (this.#floors[index] = Math.min(this.#floors[index]!, depth));
      const button = this.buttons[index]!;
      button.value = floor === 1 ? 0 : (depth - floor) / (1 - floor);
      button.pressed = button.value > 0.5;
    }
  }

  #updateAxis(index: number, value: number, seconds: number): void {
    const first = this.#firstAxes[index]!;
    // A hat switch reads 0 until it first reports, and beyond 1 at rest. Its values are steps, not distances.
    if (Math.abs(value) > HAT_REST || Math.abs(first) > HAT_REST) {
      this.hasMoved ||= Math.abs(value) <= HAT_REST && value !== 0;
      this.rests[index] = 0;
      this.axes[index] = value;
      return;
    }
    this.hasMoved ||= Math.abs(value - first) > MOVED;
    const other = this.rests[index] === first ? 0 : first;
    this.#staySeconds[index] = Math.abs(value - other) < NEAR ? this.#staySeconds[index]! + seconds : 0;
    const patience = other === 0 ? CENTRED_SECONDS : RETURNED_SECONDS;
    if (this.#staySeconds[index] > patience && (other === 0 || Math.abs(first) > NEAR)) this.rests[index] = other;
    const rest = this.rests[index]!;
    // Each side of the rest is stretched to the whole range.
    const travel = 1 - rest * Math.sign(value - rest);
    this.axes[index] = travel < NEAR ? 0 : (value - rest) / travel;
  }
}
