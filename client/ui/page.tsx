import type { ComponentType, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Phase } from "../../shared/protocol/view.ts";
import type { App } from "../app/app.ts";
import type { Screen } from "../app/model/navigation.ts";
import { AppContext, useApp } from "./hooks/use-app.ts";
import { keepFocusIn } from "./dom/focus.ts";
import { Hud } from "./hud/hud.tsx";
import { listenForMenus } from "./menu-input.ts";
import { RoomAlerts } from "./room/bar.tsx";
import { CheerBubbles } from "./room/cheers.tsx";
import { BotsScreen } from "./screens/bots.tsx";
import { ClipScreen } from "./screens/clip.tsx";
import { CustomScreen } from "./screens/custom.tsx";
import { HelpScreen } from "./screens/help.tsx";
import { LeaderboardScreen } from "./screens/leaderboard.tsx";
import { LiveScreen } from "./screens/live.tsx";
import { LoadingScreen } from "./screens/loading.tsx";
import { OptionsScreen } from "./screens/options.tsx";
import { PartyScreen } from "./screens/party.tsx";
import { PasswordScreen } from "./screens/password.tsx";
import { PauseScreen } from "./screens/pause.tsx";
import { ReplaysScreen } from "./screens/replays.tsx";
import { ResultScreen } from "./screens/result.tsx";
import { SeatChoiceScreen } from "./screens/seat-choice.tsx";
import { StandbyScreen } from "./screens/standby.tsx";
import { TitleScreen } from "./screens/title.tsx";
import { TroubleScreen } from "./screens/failure.tsx";
import { WaitingScreen } from "./screens/waiting.tsx";
import { useWatch } from "./dom/effects.ts";

/** `match` has nothing over the HUD. */
const SCREENS: Readonly<Record<Exclude<Screen, "match">, ComponentType>> = {
  title: TitleScreen,
  bots: BotsScreen,
  custom: CustomScreen,
  live: LiveScreen,
  replays: ReplaysScreen,
  leaderboard: LeaderboardScreen,
  options: OptionsScreen,
  help: HelpScreen,
  loading: LoadingScreen,
  waiting: WaitingScreen,
  party: PartyScreen,
  pause: PauseScreen,
  result: ResultScreen,
  trouble: TroubleScreen,
  password: PasswordScreen,
  seat: SeatChoiceScreen,
  clip: ClipScreen,
  standby: StandbyScreen,
};

export function Page({ app }: { app: App }): JSX.Element {
  useLayoutEffect(() => listenForMenus(app), [app]);
  // The styles read these, and so may a test.
  useWatch(() => {
    const { scene, hud } = app.settings.current.value;
    const { dataset } = document.body;
    dataset.engine = app.engineState.value;
    dataset.phase = phaseOf(app) ?? "none";
    dataset.clean = String(app.viewing.clean.value);
    dataset.motion = scene.reducedMotion ? "reduced" : "full";
    document.documentElement.style.setProperty("--text-scale", hud.largeText ? "1.2" : "1");
  });
  return (
    <AppContext.Provider value={app}>
      <Hud />
      <CurrentScreen />
      <RoomLayer />
    </AppContext.Provider>
  );
}

/** A warm-up is not a match of its own, but a duel with a bot in the queue is. */
function phaseOf({ launcher, presenter }: App): Phase | undefined {
  const visit = launcher.visit.value;
  const warmingUp = visit?.sparring.state.value === "on" && visit.kind.value !== "quick";
  return warmingUp ? visit.play.link.value.phase : presenter.readout.value?.phase.value;
}

/** A party has one screen for before, during and after a match, which keeps its focus and its scroll throughout. */
function contentOf({ launcher, navigation }: App): Screen {
  const screen = navigation.screen.value;
  return launcher.visit.value?.kind.value === "party" && (screen === "waiting" || screen === "result")
    ? "party"
    : screen;
}

function CurrentScreen(): JSX.Element | null {
  const app = useApp();
  const screen = app.navigation.screen.value;
  const content = contentOf(app);
  const element = useRef<HTMLElement>(null);
  useLayoutEffect(() => void (document.body.dataset.screen = screen), [screen]);
  useLayoutEffect(
    () => (element.current ? keepFocusIn(element.current, app.navigation.cameFrom.peek()) : undefined),
    [content],
  );
  if (content === "match") return null;
  const Content = SCREENS[content];
  return (
    <main key={content} ref={element} class={`screen screen-${content}`}>
      <Content />
    </main>
  );
}

function RoomLayer(): JSX.Element | null {
  const app = useApp();
  const visit = app.launcher.visit.value;
  if (!visit) return null;
  return (
    <>
      <CheerBubbles visit={visit} />
      <RoomAlerts visit={visit} covered={!["match", "waiting", "party", "loading"].includes(contentOf(app))} />
    </>
  );
}
