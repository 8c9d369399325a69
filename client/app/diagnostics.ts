import type { NetStats } from "../../shared/netcode/net-stats.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { Intent } from "../../shared/protocol/intent.ts";
import type { Viewpoint } from "../camera/viewpoint.ts";
import type { SceneStats } from "../scene/game-scene.ts";
import type { App } from "./app.ts";

/** `window.necking`, for tests, benchmarks and bug reports. Every answer is a copy, so it cannot change the game. */
export interface Diagnostics {
  frame(): Frame | undefined;
  localSeats(): readonly number[];
  intent(player?: number): Intent;
  scene(): SceneStats | undefined;
  viewpoint(): Viewpoint | undefined;
  net(): NetStats | undefined;
}

export function createDiagnostics({
  presenter,
  controls,
  engine,
}: Pick<App, "presenter" | "controls" | "engine">): Diagnostics {
  return {
    frame: () => structuredClone(presenter.frame()),
    localSeats: () => [...presenter.localSeats.value],
    intent: (player = 0) => ({ ...controls.intents(player) }),
    scene: () => structuredClone(engine.value?.scene.stats()),
    viewpoint: () => structuredClone(engine.value?.scene.viewpoint),
    net: () =>
      presenter.play.value?.kind === "online" ? structuredClone(presenter.play.value.session.stats) : undefined,
  };
}
