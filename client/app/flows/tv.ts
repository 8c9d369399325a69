/** Necking TV. Import this file only dynamically. It brings all that TV will ever need, so no later download can fail. */
import type { ListedRoom } from "../../../shared/protocol/api.ts";
import { relaxedIntent } from "../../../shared/protocol/intent.ts";
import type { ListedReplay } from "../../../shared/protocol/records.ts";
import { PROGRAMME_RANKS, programmeKindOf } from "../../../shared/protocol/tv.ts";
import { ApiError, type Api } from "../../session/api.ts";
import { OnlineSession } from "../../session/online/online-session.ts";
import { pause } from "../../session/online/reconnect.ts";
import { openReplay } from "../../session/replay.ts";
import type { Attempt } from "../model/navigation.ts";
import { onlinePlayOf, type OnlinePlay, type ReplayPlay } from "../model/play.ts";
import type { ServerAccess } from "./online.ts";
import { patienceMsFor, RESULT_MS, worthRepeating, type Programme } from "../model/programme.ts";

const LOOK_MS = 2000;
const RECENT_REPLAYS = 20;
/** More than the recent replays, so that one of those is never forgotten and shown again. */
const REMEMBERED_ROOMS = 200;

type TvApi = Pick<Api, "tv" | "exhibition" | "join" | "replays" | "replayFile">;

interface Showing {
  readonly programme: Programme;
  readonly play: OnlinePlay | ReplayPlay;
  /** How long it may stay as it is now: for ever while it runs. */
  patienceMs(): number;
}

/** Runs for as long as the attempt. It rejects only if the viewer gives no password, or is banned. */
export async function runTv(api: TvApi, access: ServerAccess, attempt: Attempt): Promise<void> {
  const seen = new Set<string>();
  let showing: Showing | undefined;
  let ranAtMs = 0;

  function show(next: Showing | undefined): void {
    showing = next;
    ranAtMs = performance.now();
    attempt.send({ kind: "programmeChanged", play: next?.play, programme: next?.programme });
  }

  function remember(roomId: string): void {
    seen.add(roomId);
    if (seen.size > REMEMBERED_ROOMS) seen.delete(seen.values().next().value!);
  }

  function isOver(): boolean {
    const patienceMs = showing?.patienceMs() ?? 0;
    if (patienceMs === Infinity) ranAtMs = performance.now();
    return performance.now() - ranAtMs >= patienceMs;
  }

  async function openLive(room: ListedRoom): Promise<Showing> {
    const ticket = await api.join(room.id, { role: "spectator" });
    const play = onlinePlayOf(await OnlineSession.join({ ticket, ...access }, relaxedIntent));
    const humanSeats = room.seats.filter(({ kind }) => kind === "human").length;
    if (!room.exhibition) remember(room.id);
    const patienceMs = (): number => patienceMsFor(play.current.peek(), humanSeats);
    return { programme: { kind: programmeKindOf(room) }, play, patienceMs };
  }

  async function openRepeat({ id, matchId, playedAt }: ListedReplay): Promise<Showing> {
    // First, so that one which cannot be played is not tried for ever.
    remember(matchId);
    const file = await api.replayFile(id);
    const session = await openReplay(file);
    const play = { kind: "replay", session, file, replayId: id } as const;
    return { programme: { kind: "replay", playedAt }, play, patienceMs: () => (session.ended ? RESULT_MS : Infinity) };
  }

  /** With nobody playing: each recent replay once, then exhibitions, or the replays again if there can be none. */
  async function openFiller(): Promise<Showing> {
    const listed = await api.replays(0, RECENT_REPLAYS).catch(() => undefined);
    const replays = worthRepeating(listed?.replays ?? []);
    const unseen = replays.find(({ matchId }) => !seen.has(matchId));
    if (unseen) return openRepeat(unseen);
    try {
      return await openLive(await api.exhibition());
    } catch (error) {
      if (replays.length === 0) throw error;
      return openRepeat(replays[Math.floor(Math.random() * replays.length)]!);
    }
  }

  async function look(): Promise<void> {
    const wasOver = isOver();
    const rank = wasOver ? PROGRAMME_RANKS.replay : PROGRAMME_RANKS[showing!.programme.kind];
    if (rank === PROGRAMME_RANKS.people) return;
    const { match: room } = await api.tv();
    const isBetter = room && PROGRAMME_RANKS[programmeKindOf(room)] > rank;
    const next = isBetter ? await openLive(room) : wasOver ? await openFiller() : undefined;
    // A rematch may have begun meanwhile.
    if (wasOver && !isOver()) next?.play.session.close();
    else if (next) show(next);
  }

  while (!attempt.lifetime.aborted) {
    try {
      await look();
    } catch (error) {
      if (error instanceof ApiError && ["passwordNeeded", "wrongPassword", "banned"].includes(error.code)) throw error;
      if (isOver()) show(undefined);
    }
    await pause(LOOK_MS, attempt.lifetime);
  }
}
