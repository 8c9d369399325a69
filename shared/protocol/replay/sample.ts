/**
 * A sample is a view without its wounds, as a row of integers. A replay's header lists the giraffe's fields that its
 * samples hold, so fields may be added and removed. The rest of the order, and the scales, are part of the stored
 * format: a change to those needs a new REPLAY_VERSION, and a reader for the old one.
 */
import { clamp } from "../../math/scalar.ts";
import { NOBODY } from "../event.ts";
import {
  CONDITIONS,
  GIRAFFE_FIELD_NAMES,
  GIRAFFE_FIELDS,
  numberOf,
  TALLY_NAMES,
  type GiraffeField,
  type FieldValue,
  type GiraffeFieldName,
} from "../giraffe-fields.ts";
import { POSE_SIZE } from "../pose.ts";
import { ENDINGS, PHASES, type GiraffeView, type MatchView } from "../view.ts";

/** Steps to the metre and to the radian. One step at the shoulders moves the head by 4 mm. */
const POSE_STEPS = 512;
const METER_STEPS = 250;
const FINE_METER_STEPS = 1000;

const MATCH_VALUES = 8;
const BRANCH_VALUES = 2;
const MOST_COUNT = 99_999;

export function sampleSize(giraffes: number, branches: number, fields: readonly string[]): number {
  return MATCH_VALUES + giraffes * (POSE_SIZE + fields.length + TALLY_NAMES.length) + branches * BRANCH_VALUES;
}

function stepsOf(field: GiraffeField): number {
  return field.kind !== "meter" ? 1 : field.fine ? FINE_METER_STEPS : METER_STEPS;
}

/** Writes every one of GIRAFFE_FIELD_NAMES. */
export function takeSample(out: Int32Array, view: MatchView): void {
  let at = 0;
  out[at++] = view.tick;
  out[at++] = PHASES.indexOf(view.phase);
  out[at++] = view.round;
  out[at++] = view.phaseEndTick;
  out[at++] = Math.round(view.bond * METER_STEPS);
  out[at++] = view.progress;
  out[at++] = view.goal;
  out[at++] = ENDINGS.indexOf(view.ending);
  for (const giraffe of view.giraffes) at = takeGiraffe(out, at, giraffe);
  for (const branch of view.branches) {
    out[at++] = Math.round(branch.drop * POSE_STEPS);
    out[at++] = branch.leaves;
  }
}

function takeGiraffe(out: Int32Array, start: number, giraffe: GiraffeView): number {
  const { pose, tally } = giraffe;
  let at = start;
  for (let index = 0; index < POSE_SIZE; index++) out[at++] = Math.round(pose[index]! * POSE_STEPS);
  for (const name of GIRAFFE_FIELD_NAMES)
    out[at++] = Math.round(numberOf(giraffe[name]) * stepsOf(GIRAFFE_FIELDS[name]));
  for (const name of TALLY_NAMES) out[at++] = tally[name];
  return at;
}

/**
 * Any row gives a view that is safe to draw: meters, codes and indices are clamped. A field that the row lacks is left
 * as it is, and an unknown one is skipped.
 */
export function showSample(out: MatchView, row: Int32Array, fields: readonly string[]): void {
  let at = 0;
  const next = (): number => row[at++]!;

  out.tick = next();
  out.phase = oneOf(PHASES, next());
  out.round = count(next());
  out.phaseEndTick = next();
  out.bond = clamp(next() / METER_STEPS, 0, 1);
  out.progress = count(next());
  out.goal = count(next());
  out.ending = oneOf(ENDINGS, next());
  for (const giraffe of out.giraffes) {
    for (let index = 0; index < POSE_SIZE; index++) giraffe.pose[index] = next() / POSE_STEPS;
    for (const name of fields) {
      const stored = next();
      if (isField(name))
        (giraffe as Record<GiraffeFieldName, FieldValue>)[name] = valueOf(GIRAFFE_FIELDS[name], stored, out);
    }
    for (const name of TALLY_NAMES) giraffe.tally[name] = count(next());
  }
  for (const branch of out.branches) {
    branch.drop = next() / POSE_STEPS;
    branch.leaves = count(next());
  }
}

function isField(name: string): name is GiraffeFieldName {
  return Object.hasOwn(GIRAFFE_FIELDS, name);
}

function valueOf(field: GiraffeField, stored: number, { giraffes, branches }: MatchView): FieldValue {
  switch (field.kind) {
    case "meter":
      return clamp(stored / stepsOf(field), 0, 1);
    case "flag":
      return stored !== 0;
    case "condition":
      return oneOf(CONDITIONS, stored);
    case "count":
      return count(stored);
    case "side":
      return Math.sign(stored);
    case "seat":
      return clamp(stored, NOBODY, giraffes.length - 1);
    case "branch":
      return clamp(stored, NOBODY, branches.length - 1);
  }
}

function count(stored: number): number {
  return clamp(stored, 0, MOST_COUNT);
}

function oneOf<Name>(names: readonly Name[], stored: number): Name {
  return names[clamp(stored, 0, names.length - 1)]!;
}
