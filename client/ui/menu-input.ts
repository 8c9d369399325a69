import { computed } from "@preact/signals";
import { CHEERS } from "../../shared/protocol/party.ts";
import { DRILLS, type Drill } from "../../shared/protocol/setup.ts";
import type { App } from "../app/app.ts";
import { hasWayBack } from "../app/model/page.ts";
import type { MenuAction } from "../input/source.ts";
import { catchBack } from "./dom/back-button.ts";
import { adjust, defaultIn, moveFocus } from "./dom/focus.ts";
import { answerSecondFingers } from "./dom/second-finger.ts";
import { expectScreen, ignoreStrayPresses, isStray } from "./dom/stray-presses.ts";

const KEYS: Readonly<Record<string, MenuAction>> = {
  ArrowUp: "up",
  ArrowDown: "down",
  ArrowLeft: "left",
  ArrowRight: "right",
  Space: "confirm",
  Enter: "confirm",
  Escape: "back",
};

const LETTERS: Readonly<Record<string, MenuAction | "netGraph">> = {
  p: "pause",
  c: "camera",
  n: "netGraph",
  r: "ready",
};

/** Lets keys, pads and the browser's Back operate every screen. */
export function listenForMenus(
  app: Pick<App, "controls" | "navigation" | "presenter" | "settings" | "engine" | "visit">,
): void {
  const { controls, navigation, presenter, settings, engine } = app;

  /** The open screen; or the HUD for someone who only watches, whose keys steer nothing. */
  function scope(): Element | null {
    const watching = presenter.localSeats.value.length === 0;
    return document.querySelector(".screen") ?? (watching ? document.querySelector(".hud") : null);
  }

  function act(action: MenuAction | "netGraph"): void {
    const screen = navigation.screen.value;
    const within = scope();
    const focused = document.activeElement;
    if (action === "netGraph") {
      if (screen === "match") settings.change("hud", { netGraph: !settings.current.value.hud.netGraph });
    } else if (action === "drill") {
      chooseDrill((current) => DRILLS[(DRILLS.indexOf(current) + 1) % DRILLS.length]!);
    } else if (action === "ready") {
      document.querySelector<HTMLElement>("[data-action=ready], [data-action=unready], [data-action=requeue]")?.click();
    } else if (action === "camera") {
      if (screen === "match") presenter.camera.value = (presenter.camera.value + 1) % presenter.cameras.value.length;
    } else if (action === "pause" || action === "back") {
      expectScreen();
      if (screen === "match" && action === "back" && hasWayBack(navigation.page.value)) navigation.leave();
      else if (screen === "match") navigation.open("pause");
      else if (action === "back" || screen === "pause") within?.querySelector<HTMLElement>("[data-back=true]")?.click();
    } else if (action === "confirm") {
      if (within && !within.contains(focused)) defaultIn(within)?.focus();
      if (within?.contains(document.activeElement)) (document.activeElement as HTMLElement).click();
    } else if (within) {
      const step = { left: -1, right: 1, up: 0, down: 0 }[action];
      if (step === 0 || !adjust(focused, step)) moveFocus(within, action);
      engine.value?.sound.menu("move");
    }
  }

  function chooseDrill(choose: (current: Drill) => Drill): void {
    const play = presenter.play.value;
    if (navigation.screen.value !== "match" || play?.kind !== "local" || !play.drill) return;
    play.drill.value = choose(play.drill.value);
    engine.value?.sound.menu("move");
  }

  /** The digits choose a drill in practice, and a cheer in a party. */
  function onDigit(index: number): void {
    const visit = app.visit.value;
    const [drill, cheer] = [DRILLS[index], CHEERS[index]];
    if (drill) chooseDrill(() => drill);
    if (cheer && visit?.kind.value === "party" && visit.own.value && visit.play === presenter.play.value) {
      visit.cheering.send(cheer);
    }
  }

  function onKey(event: KeyboardEvent): void {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const target = event.target as Element;
    const typing = target.matches("[type=text]:read-write, [type=password]");
    if (/^Digit\d$/.test(event.code) && !typing && !event.repeat) return onDigit(Number(event.code.at(-1)) - 1);
    const action = KEYS[event.code] ?? LETTERS[controls.shortcutOf(event) ?? ""];
    if (!action || (typing && !["up", "down", "back"].includes(action))) return;
    // A key that is still held from the fight must not press the button that has just appeared.
    if (event.repeat && !event.code.startsWith("Arrow")) return event.preventDefault();
    if (!typing && action !== "ready" && isStray()) return event.preventDefault();
    if (action === "confirm" && scope()?.contains(target)) return;
    event.preventDefault();
    act(action);
  }

  function onClick({ target }: MouseEvent): void {
    const control = (target as Element).closest<HTMLElement>("button:not([data-silent]), [role=switch]");
    if (control) engine.value?.sound.menu(control.dataset.back ? "back" : "confirm");
  }

  addEventListener("keydown", onKey);
  addEventListener("click", onClick);
  answerSecondFingers();
  controls.onMenu((action) => isStray() || act(action));
  ignoreStrayPresses(navigation.content);
  const isBeyondTitle = computed(() => navigation.screen.value !== "title");
  catchBack(isBeyondTitle, () => act("back"));
}
