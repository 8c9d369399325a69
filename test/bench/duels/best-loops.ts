import { readFileSync } from "node:fs";
import type { Loop } from "./loop.ts";

export const BEST_LOOPS_FILE = new URL("best-loops.json", import.meta.url);

/** The finalists of `npm run bench -- exploit --save`, best first. */
export const BEST_LOOPS = JSON.parse(readFileSync(BEST_LOOPS_FILE, "utf8")) as readonly Loop[];
