import type { JSX } from "preact";
import type { Readout } from "../../app/display/readout.ts";
import { useApp, useVisit } from "../hooks/use-app.ts";
import { LinkNotices } from "../hud/notices.tsx";
import { LeaveButton } from "../widgets/buttons.tsx";
import { CopyLink } from "../widgets/copy-link.tsx";
import { Face } from "../parts/face.tsx";
import { Fact } from "../parts/fact.tsx";
import { Panel } from "../parts/panel.tsx";
import { OwnName, Primer, ReadyButton, WarmUpButton, StatusLine, type VisitProps } from "../room/parts.tsx";

/** A quick match's queue, or a custom room before its match. */
export function WaitingScreen(): JSX.Element | null {
  const { presenter } = useApp();
  const visit = useVisit();
  const readout = presenter.readout.value;
  if (!visit || !readout) return null;
  const quick = visit.kind.value === "quick";
  const member = visit.own.value !== undefined;
  const asked = visit.readiness.asked.value;
  const free = readout.fighters.some(({ presence }) => presence.value === "empty");
  const footer = (
    <>
      <LeaveButton back skipFocus />
      {member && !(quick && asked) && <WarmUpButton visit={visit} primary={quick} />}
      <ReadyButton visit={visit} />
    </>
  );
  const title = quick ? "Quick match" : free ? "Waiting for players" : "Get ready";
  return (
    <Panel title={title} tabs={<StatusLine visit={visit} />} footer={footer}>
      <ul class="line-up">
        {readout.fighters.map((_, seat) => (
          <Place key={seat} visit={visit} readout={readout} seat={seat} />
        ))}
      </ul>
      <LinkNotices play={visit.play} />
      {member && <OwnName visit={visit} />}
      {!quick && free && (
        <CopyLink
          label="Send this link to a friend"
          route={{ page: "join", id: visit.play.current.value.ticket.matchId }}
          primary
          qr
        />
      )}
      {quick && !asked && <p>When a rival comes, even from a second tab, this page rings and asks you to confirm.</p>}
      {member && asked ? <Primer /> : <Fact />}
    </Panel>
  );
}

function Place({ visit, readout, seat }: VisitProps & { readout: Readout; seat: number }): JSX.Element {
  const { name, presence, graceSeconds } = readout.fighters[seat]!;
  const member = visit.play.current.value.room.members.find((each) => each.seat === seat);
  const taken = presence.value === "present" || presence.value === "away";
  const ready = taken && (member?.ready ?? true);
  const own = member !== undefined && member === visit.own.value;
  const choosing = visit.kind.value !== "quick" || visit.play.current.value.room.members.length > 1;
  const state =
    presence.value === "away"
      ? `away, ${graceSeconds.value} s left`
      : !taken
        ? "waiting…"
        : choosing && (ready ? "ready" : "not ready");
  return (
    <li class="grow" data-presence={presence} data-ready={ready}>
      <Face seat={seat} mood={ready ? "happy" : "calm"} />
      <bdi class="name">{taken ? name : "Free seat"}</bdi>
      <small>{[own && "you", state].filter(Boolean).join(", ")}</small>
    </li>
  );
}
