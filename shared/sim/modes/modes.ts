import type { Mode } from "../../protocol/setup.ts";
import type { ModeRules } from "../types.ts";
import { browse } from "./browse.ts";
import { contest } from "./contest.ts";
import { practice } from "./practice.ts";
import { tutorial } from "./tutorial.ts";

export const MODE_RULES: Readonly<Record<Mode, ModeRules>> = {
  duel: contest,
  brawl: contest,
  browse,
  tutorial,
  practice,
};
