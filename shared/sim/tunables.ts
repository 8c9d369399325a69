export interface Tunable {
  readonly group: string;
  readonly value: number;
  readonly min: number;
  readonly max: number;
  /** A `count` is a whole number. A `share` is of a full meter, or of another value. */
  readonly unit: string;
  readonly about: string;
}

type Row = readonly [value: number, min: number, max: number, unit: string, about: string];

function group<Name extends string>(title: string, rows: Record<Name, Row>): Record<Name, Tunable> {
  const entries = Object.entries<Row>(rows).map(([name, [value, min, max, unit, about]]) => [
    name,
    { group: title, value, min, max, unit, about },
  ]);
  return Object.fromEntries(entries) as Record<Name, Tunable>;
}

/** Every number that shapes the game, declared once. The testbed and tuning files are generated from this table. */
export const TUNABLES = {
  ...group("body", {
    torsoHeight: [2.3, 1.8, 2.8, "m", "Height of the torso's centre"],
    torsoLength: [2.1, 1.6, 2.6, "m", "Chest to rump"],
    torsoWidth: [0.92, 0.8, 1.3, "m", "Flank to flank"],
    torsoDepth: [0.95, 0.8, 1.3, "m", "Back to belly"],
    torsoSlope: [0.2, 0, 0.4, "rad", "How far the back falls toward the rump"],
  }),
  ...group("neck", {
    vertebraLength: [0.3, 0.22, 0.38, "m", "Joint to joint"],
    neckBaseRadius: [0.26, 0.15, 0.35, "m", "Thickness at the shoulders"],
    neckTopRadius: [0.135, 0.1, 0.25, "m", "Thickness below the head"],
    neckLean: [0.5, 0, 1, "rad", "Forward lean at rest"],
    sideBend: [0.36, 0.1, 0.5, "rad", "Mean bend of a joint at full sideways aim"],
    forwardBend: [0.24, 0.1, 0.4, "rad", "Mean bend of a joint at full forward aim"],
    backBend: [0.17, 0.05, 0.3, "rad", "Mean bend of a joint at full backward aim"],
    baseBias: [0.45, 0, 0.9, "share", "How much more than the mean the lowest joint bends"],
  }),
  ...group("head", {
    skullRadius: [0.17, 0.12, 0.25, "m", "Size of the club"],
    muzzleLength: [0.5, 0.35, 0.7, "m", "Neck joint to muzzle"],
    ossiconeLength: [0.22, 0.1, 0.4, "m", "Height above the skull"],
    headTurn: [0.5, 0, 0.7, "rad", "How far the tongue's aim turns the head"],
  }),
  ...group("tongue", {
    tongueLength: [0.45, 0.2, 1, "m", "Fully out and unstretched"],
    tongueRadius: [0.035, 0.02, 0.06, "m", "Thickness"],
    tongueCurl: [0.35, 0, 0.7, "rad", "Bend of each link at full aim"],
  }),
  ...group("arena", {
    arenaRadius: [10, 8, 20, "m", "Centre to edge"],
    branchHeight: [4.45, 3, 5, "m", "Height of the leaves that one giraffe can reach"],
    branchLeaves: [3, 1, 9, "count", "Leaves on a full branch"],
  }),
};
