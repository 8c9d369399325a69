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
    bodyMass: [990, 500, 2000, "kg", "Torso and legs"],
    walkSpeed: [1.9, 0.5, 4, "m/s", "Forward"],
    backSpeed: [1.55, 0.3, 4, "m/s", "Backward"],
    dizzyPace: [0.55, 0, 1, "share", "Walking speed while dizzy"],
    turnSpeed: [1.25, 0.3, 3, "rad/s", "On the spot"],
    legForce: [9000, 2000, 16000, "N", "The most that the legs push or resist with"],
    legTorque: [11000, 3000, 20000, "N·m", "The most that the legs turn or resist with"],
  }),
  ...group("neck", {
    vertebraLength: [0.3, 0.22, 0.38, "m", "Joint to joint"],
    neckBaseRadius: [0.26, 0.15, 0.35, "m", "Thickness at the shoulders"],
    neckTopRadius: [0.135, 0.1, 0.25, "m", "Thickness below the head"],
    neckBaseMass: [32, 10, 60, "kg", "The lowest vertebra"],
    neckTopMass: [21, 8, 40, "kg", "The highest vertebra"],
    neckInertia: [18, 1, 60, "kg·m²", "How much the lowest vertebra resists spinning"],
    neckLean: [0.5, 0, 1, "rad", "Forward lean at rest"],
    neckSag: [0.25, 0, 1, "share", "Of the neck's weight, what the motors must carry"],
    sideBend: [0.36, 0.1, 0.5, "rad", "Mean bend of a joint at full sideways aim"],
    forwardBend: [0.24, 0.1, 0.4, "rad", "Mean bend of a joint at full forward aim"],
    backBend: [0.17, 0.05, 0.3, "rad", "Mean bend of a joint at full backward aim"],
    baseBias: [0.45, 0, 0.9, "share", "How much more than the mean the lowest joint bends"],
    swingLimit: [0.55, 0.2, 0.7, "rad", "How far a joint can be forced to bend"],
    twistLimit: [0.15, 0.02, 0.5, "rad", "How far a joint can be forced to twist"],
    neckStiffness: [32000, 2000, 80000, "N·m/rad", "The lowest motor's pull toward its target"],
    neckDamping: [8000, 200, 20000, "N·m·s/rad", "The lowest motor's drag"],
    neckTorque: [7500, 500, 20000, "N·m", "The lowest motor's strength"],
    motorTaper: [0.3, 0.05, 1, "share", "The head's motor against the lowest"],
    solverIterations: [3, 2, 12, "count", "More keeps joints tighter and costs time"],
  }),
  ...group("head", {
    skullRadius: [0.2, 0.12, 0.25, "m", "Size of the club"],
    muzzleLength: [0.56, 0.35, 0.7, "m", "Neck joint to muzzle"],
    ossiconeLength: [0.25, 0.1, 0.4, "m", "Height above the skull"],
    headMass: [25, 10, 50, "kg", "Weight of the club"],
    headTurn: [0.5, 0, 0.7, "rad", "How far the tongue's aim turns the head"],
    hideFriction: [0.08, 0, 1, "share", "How much skin drags on skin"],
  }),
  ...group("tongue", {
    tongueLength: [0.45, 0.2, 0.8, "m", "Fully out and unstretched"],
    tongueStretch: [0.55, 0, 0.6, "m", "How much further it strains toward something tasty"],
    tongueRadius: [0.035, 0.02, 0.06, "m", "Thickness"],
    tongueCurl: [0.35, 0, 0.7, "rad", "Bend of each link at full aim"],
    tongueSpeed: [5.5, 0.5, 8, "m/s", "Sliding out and in"],
    tongueStiffness: [260, 5, 800, "N·m/rad", "A link's pull toward its target"],
    tongueDamping: [6, 0.1, 20, "N·m·s/rad", "A link's drag"],
    tongueTouch: [0.2, 0.05, 0.4, "m", "How near the tip must come"],
    holdStiffness: [1800, 200, 5000, "N/m", "The pull of a stretched tongue"],
    holdBreakLength: [1.3, 0.8, 1.4, "m", "The stretch at which a hold tears"],
    holdSeconds: [1, 0.5, 10, "s", "The longest hold on a giraffe"],
    holdCost: [0.18, 0, 0.5, "share/s", "Stamina for grabbing, whether or not it holds a giraffe"],
    heldCost: [0.1, 0, 0.5, "share/s", "Stamina that the held giraffe loses"],
    wrenchDamage: [0.15, 0, 1, "share", "Poise that a grab takes from a giraffe on guard"],
    holdRestSeconds: [5, 0, 10, "s", "Before the tongue can hold a giraffe again"],
    slobberSeconds: [0.6, 0, 2, "s", "Dizziness after a whole hold that broke a guard"],
    stingSeconds: [0.8, 0, 2, "s", "Dizziness after an eye lick"],
    flickSeconds: [0.6, 0.1, 2, "s", "A lick this soon after the tongue comes out goes for the eye"],
    blindSeconds: [2.8, 0.2, 5, "s", "After an eye lick"],
    blinkSeconds: [6, 0, 20, "s", "Before the same giraffe's eye can be licked again"],
  }),
  ...group("swing", {
    windUpBend: [0.55, 0.1, 0.9, "share", "Bend, to the side or back, from which a held neck winds up"],
    windUpSeconds: [0.8, 0.1, 3, "s", "To a full wind-up"],
    unwindSeconds: [0.6, 0.1, 3, "s", "For a wind-up that is not thrown to drain"],
    swingSeconds: [0.9, 0.3, 2, "s", "A swing that has met nothing by then is a miss"],
    swingBoost: [0.3, 0, 1.5, "share", "Extra motor strength in a full swing"],
    stumbleSeconds: [1.35, 0, 4, "s", "Dizziness after a full swing misses. A block adds the rest of the swing."],
  }),
  ...group("blows", {
    blowDamage: [0.24, 0.01, 2, "share", "Poise that a full swing of the head takes from a flank"],
    blowMinSpeed: [3, 1, 6, "m/s", "Slower contacts do not score"],
    blowFullSpeed: [12, 6, 16, "m/s", "Faster contacts score no more"],
    wiggleWorth: [0.08, 0, 1, "share", "A blow with no wind-up against a full swing"],
    ossiconeStrike: [1.2, 0.5, 2, "share", "Striking with the ossicones against with the head"],
    neckStrike: [0.7, 0, 1, "share", "Striking with the upper neck against with the head"],
    headWorth: [1.25, 0, 3, "share", "A struck head against a flank"],
    neckWorth: [0.85, 0, 3, "share", "A struck neck against a flank"],
    rumpWorth: [1.15, 0, 3, "share", "A struck rump against a flank"],
    openWorth: [1.4, 1, 3, "share", "A blow on a giraffe that is dizzy, blinded, caressing or has its tongue out"],
    blowRestSeconds: [0.4, 0.1, 2, "s", "Out of contact before the same neck can score again"],
    hardBlow: [0.08, 0, 1, "share", "Damage from which a blow marks, and spoils a wind-up"],
    knockOutSpeed: [14, 5, 30, "m/s", "A full swing, head to head, on a helpless giraffe, from this speed"],
  }),
  ...group("guard", {
    blockAim: [0.2, 0, 1, "share", "How far a neck must be aimed to one side to guard it"],
    guardSeconds: [0.15, 0, 1, "s", "For a guard to set"],
    blockWorth: [0.1, 0, 1, "share", "What gets through a block"],
    lockSeconds: [2, 0.8, 30, "s", "Necks that touch for this long slip apart"],
  }),
  ...group("stamina", {
    staminaRecovery: [0.07, 0, 1, "share/s", "Except while swinging, gripping or held"],
    restBoost: [2, 1, 5, "share", "How much faster it comes back while the neck is upright and making no effort"],
    thrashCost: [0.3, 0, 1, "share/s", "For each full aim by which the neck trails its target, outside a swing"],
    windUpCost: [0.3, 0, 0.5, "share/s", "Holding a full wind-up"],
    guardCost: [0.1, 0, 0.5, "share/s", "Holding a guard"],
    swingCost: [0.05, 0, 1, "share", "Throwing a full swing"],
    missCost: [0.15, 0, 1, "share", "On top, for a full swing that misses or is blocked"],
    shoveCost: [0.14, 0, 0.5, "share/s", "Walking into another giraffe"],
    tiredBelow: [0.35, 0.05, 1, "share", "Stamina below which the neck weakens"],
    tiredStrength: [0.75, 0.2, 1, "share", "Strength of motors, wind-up and blows with no stamina"],
    leafStamina: [0.3, 0, 1, "share", "For each leaf"],
    leafPoise: [0.03, 0, 1, "share", "For each leaf"],
  }),
  ...group("bond", {
    bondSeconds: [7, 1, 60, "s", "Of mutual touch, to a full bond"],
    bondFadeSeconds: [30, 1, 300, "s", "For a full bond to fade untended"],
    caressSpeed: [1.5, 0.2, 3, "m/s", "A head faster than this is not caressing"],
    groomBoost: [0.5, 0, 3, "share", "How much faster each grooming tongue fills the bond"],
  }),
  ...group("match", {
    roundsToWin: [2, 1, 9, "count", "Rounds that take the match"],
    roundSeconds: [90, 1, 300, "s", "Then the most poise wins"],
    countdownSeconds: [3, 0, 10, "s", "Before each round"],
    roundOverSeconds: [3.5, 0, 10, "s", "After each round"],
    startDistance: [5.6, 3, 10, "m", "Between opposite giraffes"],
    awayDistance: [5.6, 2, 20, "m", "Walking about further than this from every rival is keeping away"],
    awaySeconds: [5, 0, 300, "s", "Keeping away is free for this long"],
    awayDamage: [0.04, 0, 0.5, "share/s", "Poise lost after that"],
    browseSeconds: [90, 1, 300, "s", "The clock in browse"],
    browseGoal: [40, 1, 150, "count", "The worth of leaves to eat in browse"],
    highLeafWorth: [4, 1, 15, "count", "A high leaf against a low one"],
  }),
  ...group("arena", {
    arenaRadius: [7, 7, 20, "m", "Centre to edge"],
    branchHeight: [4.45, 3, 5, "m", "Height of the leaves that one giraffe can reach"],
    branchLeaves: [3, 1, 9, "count", "Leaves on a full branch"],
    regrowSeconds: [60, 1, 300, "s", "Of fighting, until each branch regrows a leaf"],
    chewSeconds: [0.7, 0.1, 3, "s", "Between leaves"],
  }),
};
