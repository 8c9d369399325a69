import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useApp } from "../hooks/use-app.ts";
import { Button } from "../parts/button.tsx";

/** Lets a player tell the server's host about one of these names. */
export function ReportName({ names }: { names: readonly string[] }): JSX.Element | null {
  const { api } = useApp();
  const open = useSignal(false);
  const outcome = useSignal("");
  if (names.length === 0) return null;

  async function report(name: string): Promise<void> {
    open.value = false;
    outcome.value = await api.report(name).then(
      () => "Thank you. This server’s host can see your report.",
      (error: Error) => `The report was not sent. ${error.message}`,
    );
  }
  return (
    <div class="report-name row wrap">
      <Button action="report" skipFocus expanded={open.value} onPress={() => (open.value = !open.value)}>
        Report a name
      </Button>
      {open.value &&
        [...new Set(names)].map((name) => (
          <Button key={name} action="report-this" onPress={() => void report(name)}>
            <bdi class="name inline">{name}</bdi>
          </Button>
        ))}
      <p class="note" role="status">
        {outcome}
      </p>
    </div>
  );
}

/** The other people in the online room that the page shows. */
export function ReportRival(): JSX.Element | null {
  const { presenter } = useApp();
  const play = presenter.play.value;
  if (play?.kind !== "online") return null;
  const { fighters = [], setup } = presenter.readout.value ?? {};
  const others = fighters.filter(
    (_, seat) => setup?.seats[seat] === "human" && !presenter.localSeats.value.includes(seat),
  );
  return <ReportName names={others.map(({ name }) => name.value).filter(Boolean)} />;
}
