/** The room's state: enough to draw a match with no physics engine. A client learns its layout on joining. */
import { schema, t, type FieldBuilder, type SchemaType } from "@colyseus/schema";
import { FACTOR_NAMES } from "./blow.ts";
import type { EventKind } from "./event.ts";
import type { Presence } from "./frame.ts";
import {
  GIRAFFE_FIELDS,
  recordOf,
  TALLY_NAMES,
  type Condition,
  type GiraffeField,
  type FieldValue,
} from "./giraffe-fields.ts";
import type { Rotation } from "./party.ts";
import { BEND_FIELDS } from "./pose-codec.ts";
import type { PauseView } from "./room-view.ts";
import type { Mode, SeatKind } from "./setup.ts";
import type { Part } from "./stage.ts";
import type { Ending, Phase } from "./view.ts";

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

function wireField(field: GiraffeField): FieldBuilder<FieldValue, true> {
  if (field.kind === "meter") return between(0, 1, field.fine ? 16 : 8);
  if (field.kind === "condition") return t.string<Condition>().default(field.initial);
  return field.kind === "flag" ? flag() : whole();
}

type WireFields<Table extends Record<string, GiraffeField>> = {
  -readonly [Name in keyof Table]: FieldBuilder<Table[Name]["initial"], true>;
};

function wireFields<Table extends Record<string, GiraffeField>>(table: Table): WireFields<Table> {
  return recordOf(Object.keys(table), (name) => wireField(table[name]!)) as WireFields<Table>;
}

export const WoundState = schema(
  { bone: whole(), x: metres(), y: metres(), z: metres(), severity: meter() },
  "WoundState",
);
export type WoundState = SchemaType<typeof WoundState>;

const TallyState = schema(recordOf(TALLY_NAMES, whole), "TallyState");
/** In steps of 0.0001. All are 0 in an event that has none. */
const FactorsState = schema(
  recordOf(FACTOR_NAMES, () => between(0, 6.5535, 16)),
  "FactorsState",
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
    ...recordOf(BEND_FIELDS, bend),
    tongueLength: between(0, 2.55, 8),

    ...wireFields(GIRAFFE_FIELDS),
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
    factors: t.ref(FactorsState),
  },
  "EventState",
);
export type EventState = SchemaType<typeof EventState>;

/** See `MemberView`. */
export const MemberState = schema(
  {
    id: whole(),
    name: t.string().default(""),
    kind: t.string<SeatKind>().default("human"),
    presence: t.string<Presence>().default("empty"),
    wins: whole(),
    played: whole(),
    ready: flag(),
    sittingOut: flag(),
    seat: whole(),
    called: flag(),
    readySeconds: whole(),
  },
  "MemberState",
);
export type MemberState = SchemaType<typeof MemberState>;

export const RoomState = schema(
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
    /** The latest few, unordered: a new event overwrites the oldest. */
    events: t.array(EventState),

    // See `RoomView`.
    members: t.array(MemberState),
    party: flag(),
    leader: whole(),
    host: whole(),
    nextMode: t.string<Mode>().default("duel"),
    rounds: whole(),
    rotation: t.string<Rotation>().default("winnerStays"),
    locked: flag(),
    paused: flag(),
    pauseCause: t.string<PauseView["cause"]>().default("dropped"),
    pauseSeconds: whole(),
    roundTicksLeft: whole(),
    /** How often the room has been restored from the store. When it rises, `tick` and event ids may have gone back. */
    resumes: whole(),
  },
  "RoomState",
);
export type RoomState = SchemaType<typeof RoomState>;
