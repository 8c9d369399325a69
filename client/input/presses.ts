import { TICK_MS } from "../../shared/protocol/tick.ts";

/** A press lasts this long at least: a session samples on its timer or once a picture, and must see it either way. */
const MIN_SECONDS = (3 * TICK_MS) / 1000;
const MIN_PICTURES = 3;

interface Press {
  readonly order: number;
  held: boolean;
  seconds: number;
  pictures: number;
}

/** Which keys or buttons are down. A tap is stretched, so that it cannot fall between two ticks. */
export class Presses<Name> {
  readonly #presses = new Map<Name, Press>();
  #count = 0;

  down(name: Name): void {
    if (this.#presses.get(name)?.held) return;
    this.#presses.set(name, { order: ++this.#count, held: true, seconds: 0, pictures: 0 });
  }

  up(name: Name): void {
    const press = this.#presses.get(name);
    if (!press) return;
    press.held = false;
    this.#expire(press, name);
  }

  /** Greater for a later press; 0 for one that is up. */
  order(name: Name): number {
    return this.#presses.get(name)?.order ?? 0;
  }

  /** 1 when down, 0 when up. */
  value(name: Name): number {
    return Number(this.#presses.has(name));
  }

  /** Call once a picture. */
  age(seconds: number): void {
    if (this.#presses.size === 0) return;
    for (const [name, press] of this.#presses) {
      // Do not count the first interval: part of it passed before the press.
      if (press.pictures++ > 0) press.seconds += seconds;
      this.#expire(press, name);
    }
  }

  clear(): void {
    this.#presses.clear();
  }

  #expire(press: Press, name: Name): void {
    if (!press.held && press.seconds >= MIN_SECONDS && press.pictures >= MIN_PICTURES) this.#presses.delete(name);
  }
}
