import { MalformedError, type ByteReader, type ByteWriter } from "../bytes.ts";

/**
 * Writes or reads rows of integers by linear prediction: each value is expected to change as it did last time. Only the
 * residual is stored: a signed varint, or a 0 and the length of a run of zero residuals.
 */
export class RowCoder {
  readonly #last: Int32Array;
  readonly #expected: Int32Array;

  constructor(size: number) {
    this.#last = new Int32Array(size);
    this.#expected = new Int32Array(size);
  }

  write(writer: ByteWriter, row: Int32Array): void {
    const expected = this.#expected;
    for (let at = 0; at < row.length;) {
      const surprise = (row[at]! - expected[at]!) | 0;
      const start = at++;
      writer.signedVarint(surprise);
      if (surprise !== 0) continue;
      while (at < row.length && row[at] === expected[at]) at++;
      writer.varint(at - start);
    }
    this.#learn(row);
  }

  read(reader: ByteReader): Int32Array {
    const row = this.#expected.slice();
    for (let at = 0; at < row.length;) {
      const surprise = reader.signedVarint();
      row[at]! += surprise;
      const run = surprise === 0 ? reader.varint() : 1;
      at += run;
      if (run === 0 || at > row.length) throw new MalformedError("a pose in it has the wrong length");
    }
    this.#learn(row);
    return row;
  }

  #learn(row: Int32Array): void {
    for (let at = 0; at < row.length; at++) this.#expected[at] = 2 * row[at]! - this.#last[at]!;
    this.#last.set(row);
  }
}
