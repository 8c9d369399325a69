import type { ComponentType, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Phase } from "../../shared/protocol/view.ts";
import type { App } from "../app/app.ts";
import { asideIn, type Screen } from "../app/model/page.ts";
import type { Readout } from "../app/display/readout.ts";
import type { RoomVisit } from "../app/room/visit.ts";
import { AppContext, useApp, useVisit } from "./hooks/use-app.ts";
import { keepFocusIn } from "./dom/focus.ts";
import { forgetPlaces, keepPlaceIn } from "./dom/places.ts";
import { settle } from "./dom/stray-presses.ts";
import { Hud } from "./hud/hud.tsx";
import { listenForMenus } from "./menu-input.ts";
import type { MenuProps } from "./parts/panel.tsx";
import { RoomAlerts } from "./room/bar.tsx";
import { CheerBubbles } from "./room/cheers.tsx";
import { FailureScreen } from "./screens/failure.tsx";
import { LoadingScreen } from "./screens/loading.tsx";
import { MENUS } from "./screens/menus.ts";
import { PasswordScreen } from "./screens/password.tsx";
import { ResultScreen } from "./screens/result.tsx";
import { SeatChoiceScreen } from "./screens/seat-choice.tsx";
import { StandbyScreen } from "./screens/standby.tsx";
import { TitleScreen } from "./screens/title.tsx";
import { WaitingScreen } from "./screens/waiting.tsx";
import { WaiterOffer } from "./widgets/seat-offer.tsx";
import { useWatch } from "./dom/effects.ts";

/** Beside the menus, those that follow from the page's state. `match` has nothing over the HUD. */
const SCREENS: Readonly<Record<Exclude<Screen, "match">, { readonly View: ComponentType<MenuProps> }>> = {
  ...MENUS,
  title: { View: TitleScreen },
  loading: { View: LoadingScreen },
  waiting: { View: WaitingScreen },
  result: { View: ResultScreen },
  trouble: { View: FailureScreen },
  password: { View: PasswordScreen },
  seat: { View: SeatChoiceScreen },
  standby: { View: StandbyScreen },
};

export function Page({ app }: { app: App }): JSX.Element {
  useLayoutEffect(() => listenForMenus(app), [app]);
  // The styles read these, and so may a test.
  useWatch(() => {
    const { scene, hud } = app.settings.current.value;
    const { dataset } = document.body;
    dataset.engine = app.engineState.value;
    dataset.phase = phaseOf(app.visit.value, app.presenter.readout.value) ?? "none";
    dataset.clean = String(app.navigation.page.value.clean);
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
function phaseOf(visit: RoomVisit | undefined, readout: Readout | undefined): Phase | undefined {
  const warmingUp = visit?.warmUp.value === "on" && visit.kind.value !== "quick";
  return warmingUp ? visit.play.current.value.phase : readout?.phase.value;
}

function CurrentScreen(): JSX.Element | null {
  const { navigation } = useApp();
  const screen = navigation.screen.value;
  const content = navigation.content.value;
  const element = useRef<HTMLElement>(null);
  useLayoutEffect(() => void (document.body.dataset.screen = screen), [screen]);
  useLayoutEffect(() => {
    if (content === "title") forgetPlaces();
    if (!element.current) return undefined;
    const { cameFrom } = navigation.page.peek();
    const stop = keepFocusIn(element.current, cameFrom, settle);
    keepPlaceIn(element.current, content, cameFrom === "watching");
    return stop;
  }, [content]);
  if (content === "match") return null;
  const { View } = SCREENS[content];
  return (
    <main key={content} ref={element} class={`screen screen-${content}`}>
      {content === "result" && <WaiterOffer />}
      <View onBack={navigation.back} />
    </main>
  );
}

function RoomLayer(): JSX.Element | null {
  const visit = useVisit();
  const { content, page } = useApp().navigation;
  if (!visit) return null;
  const covered = !!asideIn(page.value.activity) || !["match", "waiting", "party", "loading"].includes(content.value);
  return (
    <>
      <CheerBubbles visit={visit} />
      <RoomAlerts visit={visit} covered={covered} />
    </>
  );
}
