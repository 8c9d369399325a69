/** How much a replay may hold. A recorder keeps within these, and a reader refuses a file beyond them unread. */
import { ticksIn } from "../tick.ts";

/** Recording stops here, which bounds the memory of a match that never ends. */
export const MAX_RECORDED_TICKS = ticksIn(30 * 60);

/** The rest are each well above what the longest brawl of four needs. */
export const MAX_REPLAY_BYTES = 16_000_000;
export const MAX_BODY_BYTES = 32_000_000;
export const MAX_EVENTS = 30_000;
export const MAX_EVENTS_A_TICK = 64;
export const MAX_WOUND_CHANGES = 5000;
export const MAX_INTERRUPTIONS = 500;
export const MAX_TUNED_VALUES = 500;
/** Of all samples together. Each takes four bytes of memory. */
export const MAX_SAMPLED_VALUES = 20_000_000;
/** In the header's JSON. They are counted before it is parsed, since an empty object is three bytes and takes sixty. */
export const MAX_HEADER_CONTAINERS = 250_000;
export const MAX_HEADER_COMMAS = 1_200_000;
