/** The page's HUD is not in the canvas, so a clip paints its own. Lengths are for a picture of 1280 by 720. */
import { clamp, ramp } from "../../shared/math/scalar.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { GiraffeView } from "../../shared/protocol/view.ts";
import { modeOf } from "../../shared/sim/modes/modes.ts";
import type { SafeArea } from "../camera/shot.ts";
import { playerColour } from "../palette.ts";
import { numbersOf } from "../situation.ts";

const WIDTH = 1280;
const HEIGHT = 720;
const EDGE = 32;
const DISPLAY = '"Lilita One", "Arial Rounded MT Bold", system-ui, sans-serif';
const [INK, CREAM, SUN, SHADE] = ["#35190b", "#fff5df", "#ffcb3d", "rgb(40 18 8 / 78%)"];
const CAPTION_WIDTH = 900;
const CAPTION_LINE = 48;
const CALLOUT_SECONDS = 1.1;

/** What the overlay leaves uncovered. */
export const CLEAR_OF_OVERLAY: SafeArea = { side: 1, top: 0.72, bottom: 0.76 };

/** A word or a number that pops up, at a place given in shares of the picture. */
export interface ClipCallout {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly atSeconds: number;
}

interface OverlayContent {
  readonly frame: Frame;
  readonly seconds: number;
  readonly caption: string | undefined;
  readonly callouts: readonly ClipCallout[];
  /** Where to play. */
  readonly site: string;
}

type Pen = CanvasRenderingContext2D;

/** A font that cannot be had leaves its fallback. */
export async function loadOverlayFont(): Promise<void> {
  await document.fonts.load(`40px ${DISPLAY}`).catch(() => undefined);
}

export function paintOverlay(pen: Pen, { frame, seconds, caption, callouts, site }: OverlayContent): void {
  pen.save();
  pen.scale(pen.canvas.width / WIDTH, pen.canvas.height / HEIGHT);
  pen.lineJoin = "round";
  pen.textBaseline = "middle";
  frame.view.giraffes.forEach((giraffe, seat) => paintFighter(pen, frame, giraffe, seat));
  for (const callout of callouts) paintCallout(pen, callout, seconds - callout.atSeconds);
  if (frame.replayed) outline(pen, "REPLAY", WIDTH / 2, 62, 40, "center", SUN);
  if (caption) paintCaption(pen, caption);
  outline(pen, "NECKING", WIDTH - EDGE, HEIGHT - (site ? 62 : 40), 30, "right", SUN);
  outline(pen, site, WIDTH - EDGE, HEIGHT - 30, 20, "right", CREAM, 400);
  pen.restore();
}

function paintFighter(pen: Pen, { seats, setup, view }: Frame, { poise, roundsWon }: GiraffeView, seat: number): void {
  const isRight = seat % 2 === 1;
  const width = view.giraffes.length > 2 ? 360 : 460;
  const left = isRight ? WIDTH - EDGE - width : EDGE;
  const top = 38 + 78 * Math.floor(seat / 2);
  const { hex } = playerColour(seat);
  const nameX = isRight ? left + width : left;
  outline(pen, seats[seat]!.name, nameX, top, 36, isRight ? "right" : "left", CREAM, width - 110);
  paintBox(pen, left, top + 24, width, 24, SHADE);
  const filled = (width - 8) * clamp(poise, 0, 1);
  if (filled > 0) paintBox(pen, isRight ? left + width - 4 - filled : left + 4, top + 28, filled, 16, hex);
  if (!modeOf(setup.mode).isContest) return;
  for (let round = 0; round < Math.min(4, numbersOf(setup).tuning.roundsToWin); round++) {
    const x = isRight ? left + 26 * round : left + width - 20 - 26 * round;
    paintBox(pen, x, top - 6, 20, 20, SHADE);
    if (round < roundsWon) paintBox(pen, x + 3, top - 3, 14, 14, SUN);
  }
}

function paintCallout(pen: Pen, { text, x, y, size }: ClipCallout, age: number): void {
  if (age >= CALLOUT_SECONDS) return;
  pen.save();
  pen.globalAlpha = 1 - ramp(age, CALLOUT_SECONDS - 0.25, CALLOUT_SECONDS);
  pen.translate(clamp(x, 0.15, 0.85) * WIDTH, clamp(y, 0.25, 0.72) * HEIGHT - 24 * age);
  pen.rotate(-0.06);
  const pop = 1 - Math.exp(-14 * age) * Math.cos(22 * age);
  outline(pen, text, 0, 0, size * Math.max(0.3, pop), "center", SUN);
  pen.restore();
}

function paintCaption(pen: Pen, caption: string): void {
  pen.font = 'italic 34px Georgia, "Times New Roman", serif';
  pen.textAlign = "center";
  const lineWidth = pen.measureText(caption).width;
  const lines = wrap(pen, caption, (lineWidth / Math.ceil(lineWidth / (CAPTION_WIDTH - 150))) * 1.15);
  lines.forEach((line, index) => {
    const y = HEIGHT - 56 - CAPTION_LINE * (lines.length - 1 - index);
    const width = Math.min(CAPTION_WIDTH, pen.measureText(line).width) + 32;
    pen.fillStyle = SHADE;
    pen.fillRect((WIDTH - width) / 2, y - CAPTION_LINE / 2, width, CAPTION_LINE);
    pen.fillStyle = CREAM;
    pen.fillText(line, WIDTH / 2, y, CAPTION_WIDTH);
  });
}

function wrap(pen: Pen, text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && pen.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

function paintBox(pen: Pen, x: number, y: number, width: number, height: number, colour: string): void {
  pen.fillStyle = colour;
  pen.beginPath();
  pen.roundRect(x, y, width, height, Math.min(width, height) / 2);
  pen.fill();
}

function outline(
  pen: Pen,
  text: string,
  x: number,
  y: number,
  size: number,
  align: CanvasTextAlign,
  colour: string,
  most = WIDTH,
): void {
  pen.font = `bold ${size}px ${DISPLAY}`;
  pen.textAlign = align;
  pen.lineWidth = size * 0.2;
  pen.strokeStyle = INK;
  pen.fillStyle = colour;
  pen.strokeText(text, x, y, most);
  pen.fillText(text, x, y, most);
}
