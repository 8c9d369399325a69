/** A seeded generator whose whole state is one integer, so it can be saved with a match. */
export interface Random {
  state: number;
}

export function seeded(seed: number): Random {
  return { state: seed | 0 };
}

/** Uniform in 0..1, 1 excluded: a Weyl sequence through an integer finaliser. */
export function nextUnit(random: Random): number {
  random.state = (random.state + 0x9e3779b9) | 0;
  let bits = Math.imul(random.state ^ (random.state >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 0x1_0000_0000;
}

export function nextBetween(random: Random, min: number, max: number): number {
  return min + (max - min) * nextUnit(random);
}
