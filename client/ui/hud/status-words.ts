import type { GiraffeStatus } from "../../app/display/readout.ts";
import type { FaceMood } from "../parts/face.tsx";

interface StatusWords {
  readonly mood: FaceMood;
  /** Under the giraffe's meters, for everyone. */
  readonly label?: string;
  /** For the player whose giraffe it is: why, and what to do about it. */
  readonly advice?: string;
}

export const STATUS_WORDS: Readonly<Record<GiraffeStatus, StatusWords>> = {
  none: { mood: "calm" },
  yielded: { mood: "dazed", label: "Yielded", advice: "Out of poise: your neck has given up." },
  knockedOut: {
    mood: "down",
    label: "Knocked out",
    advice: "Hit on the head while helpless: your neck has gone limp.",
  },
  forfeited: { mood: "down", label: "Forfeited" },
  inPeril: { mood: "dazed", label: "K.O. danger!", advice: "One swing can knock you out. Back away!" },
  keepingAway: { mood: "dazed", label: "Keeping away", advice: "Walking away drains your poise. Close in!" },
  blinded: { mood: "down", label: "Blinded", advice: "Licked in the eye, and helpless. Back away!" },
  held: { mood: "cross", label: "Held", advice: "Held by a tongue. Pull your neck away hard!" },
  dizzy: { mood: "dazed", label: "Dizzy", advice: "Dizzy: no wind-up, guard or tongue for a moment." },
  exhausted: {
    mood: "dazed",
    label: "Exhausted",
    advice: "Exhausted: no guard, no grab. Rest upright, with your tongue in.",
  },
  holding: { mood: "cross", label: "Holding" },
  pulling: { mood: "cross", label: "Pulling", advice: "Bow your neck to bring the leaves down to your partner." },
  caressing: { mood: "smitten", label: "Caressing" },
  leaning: { mood: "cross", label: "Locked", advice: "Necks locked. Step back, or you will slip apart." },
  guarding: { mood: "cross", label: "Guarding" },
};
