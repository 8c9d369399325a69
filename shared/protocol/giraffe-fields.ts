/**
 * Each meter, flag and count of a giraffe, declared once. The view's type, the room state, replays and the checksum
 * are all made from this table, so a new meter is one line of `GIRAFFE_FIELDS`, and its rule.
 */
import { NOBODY } from "./event.ts";

/** Replays store a condition by its position: add to the end of this list only. */
export const CONDITIONS = ["standing", "yielded", "knockedOut", "forfeited"] as const;
export type Condition = (typeof CONDITIONS)[number];

export type GiraffeField =
  /** In 0..1. A fine one is sent and stored in smaller steps. */
  | { readonly kind: "meter"; readonly initial: number; readonly fine: boolean }
  | { readonly kind: "flag"; readonly initial: boolean }
  | { readonly kind: "count" | "side" | "seat" | "branch"; readonly initial: number }
  | { readonly kind: "condition"; readonly initial: Condition };

const meter = (initial: number, fine = false): GiraffeField & { kind: "meter" } => ({ kind: "meter", initial, fine });
const flag = (): GiraffeField & { kind: "flag" } => ({ kind: "flag", initial: false });
const whole = (kind: "count" | "side" | "seat" | "branch", initial = 0): GiraffeField & { initial: number } => ({
  kind,
  initial,
});

export const GIRAFFE_FIELDS = {
  condition: { kind: "condition", initial: "standing" as Condition },
  poise: meter(1, true),
  stamina: meter(1),
  /** How much of a big swing is stored. */
  windUp: meter(0),
  /** Each fades to 0 as the giraffe recovers. */
  blindness: meter(0),
  dizziness: meter(0),
  /** Losing poise for running away. */
  keepingAway: flag(),
  /** Its neck is locked with another's, and will soon slip free. */
  leaning: flag(),
  /** Offering a slow touch or a gentle lick, whether or not it is returned. */
  caressing: flag(),
  /** The seat, or the branch, that this giraffe's tongue holds; otherwise NOBODY. */
  heldSeat: whole("seat", NOBODY),
  heldBranch: whole("branch", NOBODY),
  roundsWon: whole("count"),
  /** Set when the match is finished. More than one giraffe may win. */
  won: flag(),
  /** The side that it guards: its own left (-1), its right (1), or neither. */
  guard: whole("side"),
  /** From the throw of a wind-up until the swing lands, is blocked or has missed. */
  swinging: flag(),
  /** It ran out of stamina, and can neither guard nor grab until some has come back. */
  exhausted: flag(),
  /** Fades to 0 after a hold, and then the tongue can grab a giraffe again. */
  holdRest: meter(0),
} as const satisfies Record<string, GiraffeField>;

export type GiraffeFieldName = keyof typeof GIRAFFE_FIELDS;
export type GiraffeFields = { -readonly [Name in GiraffeFieldName]: (typeof GIRAFFE_FIELDS)[Name]["initial"] };
export type FieldValue = GiraffeField["initial"];

export const GIRAFFE_FIELD_NAMES = Object.keys(GIRAFFE_FIELDS) as readonly GiraffeFieldName[];

/** Whole numbers, for the whole match. `damage` and `hardestBlow` are in per cent of full poise. */
export const TALLY_NAMES = ["blows", "damage", "hardestBlow", "blocks", "dodges", "holds", "licks", "leaves"] as const;
export type Tally = Record<(typeof TALLY_NAMES)[number], number>;

/** An object with a value for each name. */
export function recordOf<Name extends string, Value>(
  names: readonly Name[],
  valueOf: (name: Name) => Value,
): Record<Name, Value> {
  return Object.fromEntries(names.map((name) => [name, valueOf(name)])) as Record<Name, Value>;
}

export function initialFields(): GiraffeFields {
  return recordOf(GIRAFFE_FIELD_NAMES, (name) => GIRAFFE_FIELDS[name].initial) as GiraffeFields;
}

/** Copies the fields and the tally, between views or between a view and the room state. */
export function copyFields(out: GiraffeFields & { tally: Tally }, from: GiraffeFields & { tally: Tally }): void {
  for (const name of GIRAFFE_FIELD_NAMES) (out as Record<GiraffeFieldName, FieldValue>)[name] = from[name];
  for (const name of TALLY_NAMES) out.tally[name] = from.tally[name];
}

/** A field's value as a number: a flag is 0 or 1, and a condition its position. */
export function numberOf(value: FieldValue): number {
  return typeof value === "string" ? CONDITIONS.indexOf(value) : Number(value);
}
