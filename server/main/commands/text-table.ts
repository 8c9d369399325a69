import stringWidth from "string-width";

/** Columns two spaces apart. Wide characters count double, as on a terminal. */
export function textTable(rows: readonly (readonly (string | number)[])[]): string {
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => stringWidth(`${row[column]}`))));
  const padded = (cell: string | number, column: number): string =>
    cell + " ".repeat(widths[column]! - stringWidth(`${cell}`));
  return rows.map((row) => row.map(padded).join("  ").trimEnd()).join("\n");
}
