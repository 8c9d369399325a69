/** The room's state: enough to draw a match with no physics engine. Add fields at the end of a schema only. */
import { schema, t, type FieldBuilder, type SchemaType } from "@colyseus/schema";
import type { EventKind } from "./event.ts";
import type { Presence } from "./frame.ts";
import type { Mode, SeatKind } from "./setup.ts";
import type { Part } from "./stage.ts";
import type { Condition, Ending, Phase } from "./view.ts";

type NumberField = FieldBuilder<number, true>;

const between = (min: number, max: number, bits: 8 | 16): NumberField => t.quantized({ min, max, bits }).default(0);
const metres = (): NumberField => between(-32, 32, 16);
const meter = (): NumberField => between(0, 1, 8);
const direction = (): NumberField => between(-1, 1, 8);
/** One byte below 128, and more as needed. */
const whole = (): NumberField => t.number().default(0);
/** See `packBend`. */
const bend = (): NumberField => t.int32().default(0);
const flag = (): FieldBuilder<boolean, true> => t.boolean().default(false);

export const WoundState = schema(
  { bone: whole(), x: metres(), y: metres(), z: metres(), severity: meter() },
  "WoundState",
);
export type WoundState = SchemaType<typeof WoundState>;

const TallyState = schema(
  {
    blows: whole(),
    damage: whole(),
    hardestBlow: whole(),
    blocks: whole(),
    dodges: whole(),
    holds: whole(),
    licks: whole(),
    leaves: whole(),
  },
  "TallyState",
);

/** A seat and the giraffe in it. */
export const GiraffeState = schema(
  {
    name: t.string().default(""),
    kind: t.string<SeatKind>().default("human"),
    presence: t.string<Presence>().default("empty"),
    graceSeconds: whole(),
    wantsRematch: flag(),

    x: metres(),
    z: metres(),
    heading: t.quantized({ min: -Math.PI, max: Math.PI, mode: "wrap" }).default(0),
    neck0: bend(),
    neck1: bend(),
    neck2: bend(),
    neck3: bend(),
    neck4: bend(),
    neck5: bend(),
    neck6: bend(),
    head: bend(),
    tongue0: bend(),
    tongue1: bend(),
    tongue2: bend(),
    tongueLength: between(0, 2.55, 8),

    condition: t.string<Condition>().default("standing"),
    poise: between(0, 1, 16),
    stamina: meter(),
    windUp: meter(),
    blindness: meter(),
    dizziness: meter(),
    keepingAway: flag(),
    leaning: flag(),
    caressing: flag(),
    heldSeat: whole(),
    heldBranch: whole(),
    roundsWon: whole(),
    won: flag(),
    wounds: t.array(WoundState),
    tally: t.ref(TallyState),
  },
  "GiraffeState",
);
export type GiraffeState = SchemaType<typeof GiraffeState>;

export const BranchState = schema({ drop: between(0, 5.1, 8), leaves: whole() }, "BranchState");
export type BranchState = SchemaType<typeof BranchState>;

export const EventState = schema(
  {
    id: whole(),
    tick: whole(),
    kind: t.string<EventKind>().default("fight"),
    actor: whole(),
    target: whole(),
    part: t.string<Part>().default("none"),
    x: metres(),
    y: metres(),
    z: metres(),
    normalX: direction(),
    normalY: direction(),
    normalZ: direction(),
    speed: between(0, 51, 8),
    amount: t.float32().default(0),
  },
  "EventState",
);
export type EventState = SchemaType<typeof EventState>;

export const MatchState = schema(
  {
    /** PROTOCOL_VERSION. */
    protocol: whole(),
    /** Counts the matches of this room from 1: a rematch adds one. */
    bout: whole(),
    mode: t.string<Mode>().default("duel"),
    seed: t.uint32().default(0),
    tuning: t.map("float64"),
    /** A `Stage` as JSON, so that drawing needs no tuning table. */
    stage: t.string().default(""),
    spectators: whole(),

    tick: whole(),
    phase: t.string<Phase>().default("waiting"),
    round: whole(),
    phaseEndTick: whole(),
    bond: meter(),
    progress: whole(),
    goal: whole(),
    ending: t.string<Ending>().default("none"),
    giraffes: t.array(GiraffeState),
    branches: t.array(BranchState),
    /** The latest few, in no order: a new event takes the place of the oldest. */
    events: t.array(EventState),
  },
  "MatchState",
);
export type MatchState = SchemaType<typeof MatchState>;
