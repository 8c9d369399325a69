import { expect, test } from "vitest";
import { PLAYER_COLOURS, playerColour } from "../../../client/palette.ts";
import { MAX_SEATS } from "../../../shared/protocol/setup.ts";

/** Linear RGB as dichromats see it (Viénot, Brettel and Mollon's projection). */
const VISIONS = {
  full: ([r, g, b]: number[]) => [r!, g!, b!],
  "red-blind": ([r, g, b]: number[]) => [0.112 * r! + 0.888 * g!, 0.112 * r! + 0.888 * g!, b!],
  "green-blind": ([r, g, b]: number[]) => [0.293 * r! + 0.707 * g!, 0.293 * r! + 0.707 * g!, b!],
};

function linear(hex: string) {
  return [1, 3, 5].map((at) => (parseInt(hex.slice(at, at + 2), 16) / 255) ** 2.2);
}

test.each(Object.entries(VISIONS))("with %s vision, no two players look alike in colour or coat", (_, see) => {
  for (const key of ["hex", "patch"] as const) {
    const seen = PLAYER_COLOURS.map((colour) => see(linear(colour[key])).map((channel) => channel ** (1 / 2.2)));
    seen.forEach((one, seat) => {
      for (const other of seen.slice(0, seat)) {
        expect(Math.hypot(...one.map((channel, index) => channel - other[index]!))).toBeGreaterThan(0.3);
      }
    });
  }
});

test("a name is legible on its player's colour", () => {
  for (const { hex, ink } of PLAYER_COLOURS) {
    const [dark, light] = [hex, ink]
      .map(linear)
      .map(([r, g, b]) => 0.2126 * r! + 0.7152 * g! + 0.0722 * b! + 0.05)
      .toSorted((a, b) => a - b);
    expect(light! / dark!).toBeGreaterThan(4.5);
  }
});

test("every seat of the largest match has a colour, and a seat beyond them is refused", () => {
  expect(PLAYER_COLOURS).toHaveLength(MAX_SEATS);
  expect(() => playerColour(MAX_SEATS)).toThrow(/Seat 4/);
});
