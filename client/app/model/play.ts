import type { ReadonlySignal, Signal } from "@preact/signals";
import type { Drill } from "../../../shared/protocol/setup.ts";
import type { LocalSession } from "../../session/local.ts";
import type { OnlineSession, OnlineStatus } from "../../session/online/online-session.ts";
import type { ReplaySession } from "../../session/replay.ts";

export interface LocalPlay {
  readonly kind: "local";
  readonly session: LocalSession;
  /** What the partner is told to do; undefined outside practice. */
  readonly drill: Signal<Drill> | undefined;
  readonly controllerIds: readonly string[] | undefined;
}

export interface OnlinePlay {
  readonly kind: "online";
  readonly session: OnlineSession;
  readonly current: ReadonlySignal<OnlineStatus>;
}

export interface ReplayPlay {
  readonly kind: "replay";
  readonly session: ReplaySession;
  readonly file: Blob;
  /** Undefined for a file from disk. */
  readonly replayId: string | undefined;
  /** Where its link had it begin. */
  readonly fromSeconds?: number | undefined;
}

/** The match that the page shows. */
export type Play = LocalPlay | OnlinePlay | ReplayPlay;

type Notice = OnlineStatus["notices"][number];
type NoticeOf<Kind extends Notice["kind"]> = Extract<Notice, { kind: Kind }>;

export function latestNotice<Kind extends Notice["kind"]>(play: Play, kind: Kind): NoticeOf<Kind> | undefined {
  if (play.kind !== "online") return undefined;
  return play.current.value.notices.findLast((notice): notice is NoticeOf<Kind> => notice.kind === kind);
}

export function onlinePlayOf(session: OnlineSession): OnlinePlay {
  return { kind: "online", session, current: session.current };
}
