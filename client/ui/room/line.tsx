import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { MemberView } from "../../../shared/protocol/room-view.ts";
import { isUnderWay } from "../../../shared/protocol/view.ts";
import { defaultIn } from "../dom/focus.ts";
import { Button } from "../parts/button.tsx";
import { ConfirmButton } from "../parts/confirm-button.tsx";
import { Face } from "../parts/face.tsx";
import { Icon } from "../parts/icon.tsx";
import type { VisitProps } from "./parts.tsx";
import { CHEER_LOOKS, stateOf } from "./words.ts";

/** A party's members in order, with the evening's score. The leader can open one, to move or remove it. */
export function Line({ visit }: VisitProps): JSX.Element {
  const { members, party } = visit.play.current.value.room;
  const leading = visit.own.value !== undefined && visit.own.value.id === party?.leader;
  const opened = useSignal<number | undefined>();
  const list = useRef<HTMLOListElement>(null);
  // Moving a row in the page takes the focus from its buttons, so it is given back.
  const focused = list.current?.contains(document.activeElement) ? (document.activeElement as HTMLElement) : undefined;
  useLayoutEffect(() => {
    if (!focused || focused === document.activeElement) return;
    const row = list.current!.querySelector("[data-open=true]") ?? list.current!;
    (focused.isConnected ? focused : defaultIn(row))?.focus();
  });
  return (
    <ol ref={list} class="line" aria-label="The line" data-leading={leading}>
      {members.map((member, place) => {
        const open = leading && opened.value === member.id;
        return (
          <li
            key={member.id}
            data-member={member.id}
            data-own={member === visit.own.value}
            data-open={open}
            data-absent={stateOf(member, visit.play.current.value)?.tone === "absent"}
          >
            <Entry visit={visit} member={member} />
            {leading && (
              <Button
                action={`manage-${member.id}`}
                icon="more"
                label={`Move or remove ${member.name}`}
                expanded={open}
                onPress={() => (opened.value = open ? undefined : member.id)}
              />
            )}
            {open && <Orders visit={visit} member={member} place={place} />}
          </li>
        );
      })}
    </ol>
  );
}

function Entry({ visit, member }: VisitProps & { member: MemberView }): JSX.Element {
  const status = visit.play.current.value;
  const state = stateOf(member, status);
  const cheer = visit.cheering.heard.value.find((heard) => heard.member === member.id);
  const look = cheer && CHEER_LOOKS[cheer.cheer];
  const most = Math.max(...status.room.members.map(({ wins }) => wins));
  return (
    <>
      <Face seat={member.seat} mood={look?.mood} />
      <span class="who row">
        <bdi class="name">{member.name}</bdi>
        {member === visit.own.value && <b class="chip">you</b>}
        {member.id === status.room.party?.leader && (
          <b class="chip leader">{member.id === status.room.party.host ? "leader" : "acting leader"}</b>
        )}
      </span>
      {look ? (
        <b key={cheer.id} class="chip state" data-tone="cheer">
          {look.words}
        </b>
      ) : (
        <b class="chip state" data-tone={state?.tone}>
          {state?.words}
        </b>
      )}
      <Wins member={member} top={member.wins > 0 && member.wins === most} />
    </>
  );
}

export function Wins({ member: { wins, played }, top }: { member: MemberView; top?: boolean }): JSX.Element {
  const words = `Won ${wins} of ${played}`;
  return (
    <span class="wins" role="img" aria-label={words} title={words} data-wins={wins} data-top={top}>
      <Icon name="star" />
      {wins}
    </span>
  );
}

function Orders({ visit, member, place }: VisitProps & { member: MemberView; place: number }): JSX.Element {
  const { room, phase } = visit.play.current.value;
  const own = member === visit.own.value;
  const canMoveTo = (to: number): boolean =>
    [member, room.members[to]].every((each) => each && !(each.seat >= 0 && isUnderWay(phase)));
  const move = (to: number) => () => visit.lead({ kind: "move", member: member.id, place: to });
  // A person cannot be brought back, and their score goes with them.
  const Remove = member.kind === "human" ? ConfirmButton : Button;
  return (
    <div class="orders wrap">
      <Button action="move-up" icon="up" label="Sooner" disabled={!canMoveTo(place - 1)} onPress={move(place - 1)} />
      <Button action="move-down" icon="down" label="Later" disabled={!canMoveTo(place + 1)} onPress={move(place + 1)} />
      {!own && member.kind === "human" && (
        <Button action="pass-lead" onPress={() => visit.lead({ kind: "passLead", member: member.id })}>
          Make leader
        </Button>
      )}
      {!own && member.id !== room.party?.host && (
        <Remove action="remove" question="Really?" onPress={() => visit.lead({ kind: "remove", member: member.id })}>
          Remove
        </Remove>
      )}
    </div>
  );
}
