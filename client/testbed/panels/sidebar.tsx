import type { JSX } from "preact";
import type { Controls } from "../../input/controls.ts";
import { playerColour } from "../../palette.ts";
import { GROUP_COLOURS } from "../world-parts.ts";
import { chosenOverlays, OVERLAYS, type OverlayName } from "../overlays/overlays.ts";
import { SCENES } from "../scenes.ts";
import { PILOTS } from "../workbench.ts";
import type { Playback } from "../playback.ts";
import { Figures } from "./figures.tsx";

const METERS = { poise: "Poise", stamina: "Stamina", windUp: "Wind-up" } as const;

interface SidebarProps {
  readonly playback: Playback;
  readonly camera: { recentre(): void; toggleOrthographic(): void };
  readonly controls: Controls;
}

export function Sidebar({ playback, camera, controls }: SidebarProps): JSX.Element {
  const { bench } = playback;
  const { step, physics } = bench.timings;
  return (
    <aside class="sidebar" aria-label="Scene">
      <h1>
        <a href=".">Necking</a> testbed
      </h1>
      <section>
        <h2>Scene</h2>
        {Object.values(SCENES).map((scene) => (
          <button key={scene.title} aria-pressed={scene === bench.scene} onClick={() => playback.reset(scene)}>
            {scene.title}
          </button>
        ))}
      </section>
      {bench.pilots.map((_, seat) => (
        <Seat key={seat} playback={playback} seat={seat} />
      ))}
      {bench.pilots.includes("you") && (
        <Figures
          rows={(["body", "neck", "grab", "lick", "gentle"] as const).map((action) => [
            action,
            controls.describe(action).join(", "),
          ])}
        />
      )}
      <Overlays />
      <section>
        <h2>Camera</h2>
        <div class="buttons">
          <button onClick={() => camera.recentre()}>Recentre</button>
          <button onClick={() => camera.toggleOrthographic()}>Orthographic</button>
        </div>
      </section>
      <section>
        <h2>Step time</h2>
        <Figures
          rows={[
            ["Whole step", `${(step * 1000).toFixed(0)} µs`],
            ["Of it Rapier", `${(physics * 1000).toFixed(0)} µs`],
          ]}
        />
      </section>
    </aside>
  );
}

function Seat({ seat, playback }: { readonly seat: number; readonly playback: Playback }): JSX.Element {
  const { pilots, match } = playback.bench;
  const { name, hex } = playerColour(seat);
  return (
    <section style={{ "--accent": hex }}>
      <h2>
        {name}
        <select
          aria-label={`${name} is driven by`}
          value={pilots[seat]}
          onChange={({ currentTarget }) => {
            playback.drive(seat, currentTarget.value);
            // Otherwise the shortcut keys would go on changing the selection.
            currentTarget.blur();
          }}
        >
          {PILOTS.map((pilot) => (
            <option key={pilot}>{pilot}</option>
          ))}
        </select>
      </h2>
      {Object.entries(METERS).map(([meter, title]) => (
        <label key={meter} class="gauge">
          {title} <progress value={match.view.giraffes[seat]![meter as keyof typeof METERS]} />
        </label>
      ))}
    </section>
  );
}

function Overlays(): JSX.Element {
  const chosen = chosenOverlays.value;
  const toggle = (name: OverlayName): void => {
    chosenOverlays.value = chosen.includes(name) ? chosen.filter((it) => it !== name) : [...chosen, name];
  };
  return (
    <section>
      <h2>Overlays</h2>
      {(Object.keys(OVERLAYS) as OverlayName[]).map((name) => (
        <label key={name}>
          <input type="checkbox" checked={chosen.includes(name)} onChange={() => toggle(name)} /> {OVERLAYS[name].title}
        </label>
      ))}
      {chosen.includes("colliders") && (
        <p class="legend">
          {Object.entries(GROUP_COLOURS).map(([group, color]) => (
            <span key={group} style={{ color }}>
              ● {group}
            </span>
          ))}
        </p>
      )}
    </section>
  );
}
