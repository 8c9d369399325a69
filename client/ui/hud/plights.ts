import type { Plight } from "../../app/readout.ts";
import type { Mood } from "../parts/face.tsx";

export interface PlightWords {
  readonly mood: Mood;
  /** Under the giraffe's meters, for everyone. */
  readonly label?: string;
  /** For the player whose giraffe it is: why, and what to do about it. */
  readonly advice?: string;
}

export const PLIGHTS: Readonly<Record<Plight, PlightWords>> = {
  none: { mood: "calm" },
  yielded: { mood: "dazed", label: "Yielded", advice: "Out of poise: your neck has given up." },
  knockedOut: { mood: "down", label: "Knocked out", advice: "A perfect blow to the head: your neck has gone limp." },
  forfeited: { mood: "down", label: "Forfeited" },
  keepingAway: { mood: "dazed", label: "Keeping away", advice: "Keeping away drains your poise. Close in!" },
  blinded: { mood: "down", label: "Blinded", advice: "Licked in the eye. Blink it off!" },
  held: { mood: "cross", label: "Held", advice: "Held by a tongue. Pull your neck away hard!" },
  dizzy: { mood: "dazed", label: "Dizzy", advice: "Dizzy: you cannot wind up or block for a moment." },
  exhausted: {
    mood: "dazed",
    label: "Exhausted",
    advice: "Low on stamina, so your neck is weak. Rest, or eat a leaf.",
  },
  holding: { mood: "cross", label: "Holding" },
  pulling: { mood: "cross", label: "Pulling", advice: "Bow your neck to bring the leaves down to your partner." },
  caressing: { mood: "smitten", label: "Caressing" },
  leaning: {
    mood: "cross",
    label: "Leaning",
    advice: "Leaning hurts only a rival with less stamina. To swing, wind up on the other side.",
  },
};
