import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { MAX_MEMBERS } from "../../../shared/protocol/party.ts";
import { isUnderWay } from "../../../shared/protocol/view.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import type { LastMatch } from "../../settings/tab-notes.ts";
import { nextUpOf, shortfallOf } from "../../app/model/line.ts";
import { useApp, useVisit } from "../hooks/use-app.ts";
import { LinkNotices } from "../hud/notices.tsx";
import { BestMoment } from "../widgets/best-moment.tsx";
import { Button } from "../parts/button.tsx";
import { LeaveButton, MenuButton, StartButton } from "../widgets/buttons.tsx";
import { CopyLink } from "../widgets/copy-link.tsx";
import { Switch } from "../parts/fields.tsx";
import { Icon } from "../parts/icon.tsx";
import { Panel } from "../parts/panel.tsx";
import { SeatName } from "../parts/seat-name.tsx";
import { CheerBar } from "../room/cheers.tsx";
import { Line } from "../room/line.tsx";
import { OwnName, Primer, ReadyButton, WarmUpButton, StatusLine, type VisitProps } from "../room/parts.tsx";
import { AddBot, RulesForm } from "../room/rules.tsx";
import { rulesInWords } from "../room/words.ts";
import { verdictOf, type Verdict } from "../words/verdict.ts";
import { isolated } from "../../isolated.ts";

/** A party between its matches, and during one for whoever opens it. */
export function PartyScreen(): JSX.Element | null {
  const visit = useVisit();
  return visit ? <Party visit={visit} /> : null;
}

function Party({ visit }: VisitProps): JSX.Element | null {
  const { navigation } = useApp();
  const { room, ticket, phase, cutShort } = visit.play.current.value;
  const { party, members, spectators } = room;
  const own = visit.own.value;
  const underWay = isUnderWay(phase);
  const opened = navigation.screen.value === "party";
  // Others' match must not take the field from under someone who is typing.
  useLayoutEffect(() => {
    const typing = document.activeElement?.matches("input[name=name]");
    if (underWay && typing && !opened && own && own.seat < 0) navigation.open("party");
  }, [underWay]);
  if (!party) return null;

  const leader = members.find(({ id }) => id === party.leader);
  const leading = own !== undefined && own === leader;
  // The notice of a match that was cut short says all that there is to say of it.
  const last = cutShort ? undefined : visit.lastMatch.value;
  const verdict = last?.seen && verdictOf(last.seen, last.seen.events, last.seen.localSeats);
  const host = members.find(({ id }) => id === party.host);
  const name = !host ? "A party" : host === own ? "Your party" : `${isolated(host.name)}’s party`;
  const alone = members.length === 1 && own !== undefined;
  const newcomer = own?.played === 0;
  const menu = <MenuButton menu="pause" icon="menu" label="Menu" back={!(opened && underWay)} skipFocus />;
  const summary = (
    <div class="party-summary row wrap">
      <Matchup visit={visit} />
      <StatusLine visit={visit} />
    </div>
  );
  return (
    <Panel
      title={verdict && phase === "finished" ? verdict.headline : name}
      wide
      corner={menu}
      tabs={summary}
      footer={<Footer visit={visit} />}
    >
      <LinkNotices play={visit.play} />
      <div class="party" data-alone={alone} data-newcomer={newcomer}>
        <div class="stack">
          <section class="party-line stack">
            <h2>
              The line{" "}
              <small>
                {members.length} of {MAX_MEMBERS}
                {spectators > 0 && `, and ${spectators} watching`} {party.locked && <Icon name="lock" />}
                {party.locked && " locked"}
              </small>
            </h2>
            <Line visit={visit} />
            {!leading && <p class="note rules-note">{rulesInWords(party)}</p>}
            {leading && <AddBot visit={visit} />}
            {own && (
              <Switch
                label="Sit out"
                detail="The line passes you by"
                value={own.sittingOut}
                onChange={(out) => visit.sitOut(out)}
              />
            )}
          </section>
          <CheerBar visit={visit} />
          {newcomer && leading && <Primer />}
        </div>
        <div class="stack">
          {last && <LastResult last={last} verdict={verdict} />}
          {own && <OwnName visit={visit} />}
          {newcomer && !leading && <Primer />}
          <div class="party-link">
            <CopyLink label="Invite your friends" route={{ page: "join", id: ticket.matchId }} primary={alone} qr />
          </div>
          {leading && <RulesForm visit={visit} rules={party} />}
        </div>
      </div>
    </Panel>
  );
}

function Matchup({ visit }: VisitProps): JSX.Element | null {
  const { room, phase } = visit.play.current.value;
  const underWay = isUnderWay(phase);
  const fighters = underWay ? room.members.filter(({ seat }) => seat >= 0) : nextUpOf(room, phase);
  if (!underWay && shortfallOf(room) > 0) return null;
  const mode = underWay ? visit.play.session.frame()?.setup.mode : room.party?.mode;
  return (
    <p class="matchup row">
      <b>{underWay ? "Now" : "Next"}</b>
      {fighters.map(({ id, name, seat }, index) => (
        <>
          {index > 0 && <i>{mode && !modeOf(mode).isContest ? "&" : "vs"}</i>}
          <SeatName key={id} seat={phase === "finished" ? -1 : seat} name={name} />
        </>
      ))}
    </p>
  );
}

function LastResult({ last, verdict }: { last: LastMatch; verdict: Verdict | undefined }): JSX.Element {
  return (
    <section class="last-result">
      <p>
        <b>Last match{verdict && `: ${verdict.headline}`}</b> {verdict?.reason}
      </p>
      {last.replayId && <BestMoment source={last.replayId} />}
      {last.replayId && <CopyLink label="Link to the replay" route={{ page: "replay", id: last.replayId }} />}
    </section>
  );
}

function Footer({ visit }: VisitProps): JSX.Element {
  const { navigation } = useApp();
  const { room, ticket, phase } = visit.play.current.value;
  const own = visit.own.value;
  const underWay = isUnderWay(phase);
  const fighting = underWay && own !== undefined && own.seat >= 0;
  const hasRoom = !room.party?.locked && room.members.length < MAX_MEMBERS;
  return (
    <>
      {!fighting && <LeaveButton skipFocus />}
      {own && !fighting && <WarmUpButton visit={visit} />}
      {underWay && (
        <Button
          action="resume"
          icon={fighting ? "play" : "eye"}
          back
          primary={fighting}
          onPress={() => navigation.send({ kind: "closeMenus" })}
        >
          {fighting ? "Fight" : "Watch"}
        </Button>
      )}
      {own?.sittingOut && (
        <Button action="sit-in" primary onPress={() => visit.sitOut(false)}>
          Back in line
        </Button>
      )}
      {ticket.member === undefined && hasRoom && (
        <StartButton action="join" primary plan={{ kind: "join", id: ticket.matchId }}>
          Join the line
        </StartButton>
      )}
      <ReadyButton visit={visit} onReady={() => navigation.send({ kind: "closeMenus" })} />
    </>
  );
}
