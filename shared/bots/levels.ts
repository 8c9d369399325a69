import type { BotProfile } from "./profile.ts";

export const easy: BotProfile = {
  name: "Easy",
  description: "Has only recently noticed his neck.",
  face: "dazed",
  skill: {
    reactionSeconds: 0.55,
    handSpeed: 5,
    aimError: 0.3,
    windUp: 0.9,
    pauseSeconds: 2.5,
    wariness: 0.08,
    cheek: 0.12,
    cunning: 0,
    learning: 0,
    whim: 0.05,
    barred: ["leaves", "block"],
    reserve: 0.15,
    tenderness: 0.95,
    sporting: true,
  },
};

export const normal: BotProfile = {
  name: "Normal",
  description: "Dodges, snacks and hits back.",
  face: "calm",
  skill: {
    reactionSeconds: 0.33,
    handSpeed: 9,
    aimError: 0.18,
    windUp: 0.8,
    pauseSeconds: 1.5,
    wariness: 0.45,
    cheek: 0.5,
    cunning: 0.5,
    learning: 0.05,
    whim: 0.08,
    barred: [],
    reserve: 0.25,
    tenderness: 0.7,
    sporting: false,
  },
};

export const hard: BotProfile = {
  name: "Hard",
  description: "Has ruled this tree for eleven years.",
  face: "cross",
  skill: {
    reactionSeconds: 0.2,
    handSpeed: 16,
    aimError: 0.03,
    windUp: 1,
    pauseSeconds: 0,
    wariness: 1,
    cheek: 1,
    cunning: 1,
    learning: 0.2,
    whim: 0.05,
    barred: [],
    reserve: 0.3,
    tenderness: 0.35,
    sporting: false,
  },
};
