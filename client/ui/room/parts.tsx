/** What every kind of room's screen has. */
import type { JSX } from "preact";
import type { RoomVisit } from "../../app/room/visit.ts";
import { useApp } from "../hooks/use-app.ts";
import { useHardware } from "../hooks/use-hardware.ts";
import { Button } from "../parts/button.tsx";
import { ControlKeys, Keys, ShortcutKey, SWING } from "../widgets/keys.tsx";
import { NameField } from "../widgets/name-field.tsx";
import { statusLineOf } from "./status-line.ts";

export interface VisitProps {
  visit: RoomVisit;
}

/** Ready, and the way to withdraw it. `shortcut` names its key, for where the menu's own keys steer a giraffe. */
export function ReadyButton({
  visit,
  shortcut,
  onReady,
}: VisitProps & { shortcut?: boolean; onReady?: () => void }): JSX.Element | null {
  const { readiness, own } = visit;
  const hardware = useHardware();
  if (!readiness.asked.value) return null;
  const ready = readiness.ready.value;
  const seconds = own.value?.readySeconds ?? 0;
  function toggle(): void {
    readiness.set(!ready);
    if (!ready) onReady?.();
  }
  return (
    <Button
      action={ready ? "unready" : "ready"}
      icon={ready ? "tick" : undefined}
      primary
      done={ready}
      twice="ignored"
      onPress={toggle}
    >
      Ready
      {ready && <i class="undo"> undo</i>}
      {!ready && seconds > 0 && (
        <b class="ready-clock" role="timer" aria-label={`${seconds} seconds left`}>
          {seconds}
        </b>
      )}
      {shortcut && hardware === "keyboard" && <ShortcutKey shortcut="r" />}
      {shortcut && hardware === "pad" && <Keys action="ready" />}
    </Button>
  );
}

export function WarmUpButton({
  visit: { warmUp, startWarmUp, kind },
  primary,
}: VisitProps & { primary?: boolean }): JSX.Element {
  const words = kind.value === "quick" ? "Play a bot meanwhile" : "Warm up";
  return (
    <Button action="spar" icon="bot" primary={primary} onPress={startWarmUp}>
      {warmUp.value === "loading" ? "Loading…" : words}
    </Button>
  );
}

export function StatusLine({ visit }: VisitProps): JSX.Element {
  const { words, urgent } = statusLineOf(visit);
  return (
    <p class="standing" role="status" data-urgent={urgent}>
      {words}
    </p>
  );
}

export function OwnName({ visit }: VisitProps): JSX.Element {
  const unnamed = !useApp().settings.current.value.player.name.trim();
  return (
    <label class="own-name" data-unnamed={unnamed}>
      <span>
        {unnamed ? "What is your name?" : "Your name"}
        {unnamed && (
          <small>
            {" "}
            For now you are <bdi class="name inline">{visit.own.value?.name}</bdi>.
          </small>
        )}
      </span>
      <NameField />
    </label>
  );
}

/** All that a newcomer must know to fight. */
export function Primer(): JSX.Element {
  return (
    <section class="primer card" aria-label="Controls">
      <p class="wrap">
        <ControlKeys player={0} />
      </p>
      <p>There is no attack button. {SWING}.</p>
    </section>
  );
}
