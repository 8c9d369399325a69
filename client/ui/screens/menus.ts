import type { ComponentType } from "preact";
import type { MenuProps } from "../parts/panel.tsx";
import { BotsScreen } from "./bots.tsx";
import { ClipScreen } from "./clip.tsx";
import { CustomScreen } from "./custom.tsx";
import { HelpScreen } from "./help.tsx";
import { LeaderboardScreen } from "./leaderboard.tsx";
import { LiveScreen } from "./live.tsx";
import { OptionsScreen } from "./options.tsx";
import { PartyScreen } from "./party.tsx";
import { PauseScreen } from "./pause.tsx";
import { ReplaysScreen } from "./replays.tsx";

/** Every screen that `navigation.open` can open. One with `onTitle` gets a button there, in this order. */
export const MENUS = {
  custom: { View: CustomScreen, onTitle: "Custom match" },
  help: { View: HelpScreen, onTitle: "How to play" },
  live: { View: LiveScreen, onTitle: "Live matches" },
  replays: { View: ReplaysScreen, onTitle: "Replays" },
  leaderboard: { View: LeaderboardScreen, onTitle: "Leaderboard" },
  options: { View: OptionsScreen, onTitle: "Options" },
  bots: { View: BotsScreen },
  pause: { View: PauseScreen },
  party: { View: PartyScreen },
  clip: { View: ClipScreen },
} satisfies Record<string, { View: ComponentType<MenuProps>; onTitle?: string }>;

// The compiler then knows these names wherever a menu is opened.
declare module "../../app/model/page.ts" {
  interface Menus extends Record<keyof typeof MENUS, unknown> {}
}
