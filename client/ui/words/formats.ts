import type { BotLevel, Mode } from "../../../shared/protocol/setup.ts";

export const MODE_NAMES: Readonly<Record<Mode, string>> = {
  duel: "Duel",
  brawl: "Brawl",
  browse: "Browse",
  tutorial: "Tutorial",
  practice: "Practice",
};

export const BOT_NAMES: Readonly<Record<BotLevel, string>> = { easy: "Easy", normal: "Normal", hard: "Hard" };

/** Such as 1:05. */
export function clockTime(seconds: number): string {
  const whole = Math.floor(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

export function listOf(names: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(names);
}
