import { clamp } from "../math/scalar.ts";
import { MalformedError, type ByteReader, type ByteWriter } from "./bytes.ts";
import { INTENT_FIELDS, INTENT_RANGES, type Intent } from "./intent.ts";

/** Bit `n` is set when the `n`th of INTENT_FIELDS differs. Spelt out, since keyed access is slow and this is hot. */
export function changedFields(a: Readonly<Intent>, b: Readonly<Intent>): number {
  return (
    Number(a.drive !== b.drive) |
    (Number(a.turn !== b.turn) << 1) |
    (Number(a.aimX !== b.aimX) << 2) |
    (Number(a.aimY !== b.aimY) << 3) |
    (Number(a.secondAimX !== b.secondAimX) << 4) |
    (Number(a.secondAimY !== b.secondAimY) << 5) |
    (Number(a.secondAimMask !== b.secondAimMask) << 6) |
    (Number(a.tongueReach !== b.tongueReach) << 7) |
    (Number(a.tongueX !== b.tongueX) << 8) |
    (Number(a.tongueY !== b.tongueY) << 9) |
    (Number(a.grip !== b.grip) << 10) |
    (Number(a.forfeit !== b.forfeit) << 11)
  );
}

/** A varint of the fields that differ from `previous`, then an int8 for each of them. An unchanged intent is one byte. */
export function writeIntent(writer: ByteWriter, intent: Readonly<Intent>, previous: Readonly<Intent>): void {
  const changed = changedFields(intent, previous);
  writer.varint(changed);
  for (let bit = 0; changed >>> bit !== 0; bit++) {
    if ((changed >>> bit) & 1) writer.uint8(intent[INTENT_FIELDS[bit]!]);
  }
}

/** Clamps every field to its range. Returns `previous` itself when nothing changed. */
export function readIntent(reader: ByteReader, previous: Readonly<Intent>): Readonly<Intent> {
  const changed = reader.varint();
  if (changed === 0) return previous;
  if (changed >>> INTENT_FIELDS.length !== 0) throw new MalformedError("an intent in it has an unknown field");
  const intent = { ...previous };
  for (let bit = 0; changed >>> bit !== 0; bit++) {
    if (((changed >>> bit) & 1) === 0) continue;
    const field = INTENT_FIELDS[bit]!;
    const range = INTENT_RANGES[field];
    intent[field] = clamp(reader.int8(), range[0], range[1]);
  }
  return intent;
}
