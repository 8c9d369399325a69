/** Necking TV. Import this file only dynamically. It brings all that TV will ever need, so no later download can fail. */
import { batch, type Signal } from "@preact/signals";
import type { ListedMatch } from "../../../shared/protocol/api.ts";
import { relaxedIntent } from "../../../shared/protocol/intent.ts";
import type { ListedReplay } from "../../../shared/protocol/records.ts";
import { PROGRAMME_RANKS, programmeKindOf } from "../../../shared/protocol/tv.ts";
import { ApiError, type Api } from "../../session/api.ts";
import { OnlineSession } from "../../session/online/online-session.ts";
import { pause } from "../../session/online/reconnect.ts";
import { openReplay } from "../../session/replay.ts";
import type { Navigation } from "../model/navigation.ts";
import { onlinePlayOf, type OnlinePlay, type ReplayPlay } from "../model/play.ts";
import type { Presenter } from "../display/presenter.ts";
import type { TicketClient } from "../online/tickets.ts";
import { patienceMsFor, RESULT_MS, worthRepeating, type Programme } from "../model/programme.ts";

const LOOK_MS = 2000;
const RECENT_REPLAYS = 20;
/** More than the recent replays, so that one of those is never forgotten and shown again. */
const REMEMBERED_MATCHES = 200;

interface TvParts {
  readonly api: Pick<Api, "serverUrl" | "tv" | "exhibition" | "join" | "replays" | "replayFile">;
  readonly tickets: Pick<TicketClient, "renew">;
  readonly presenter: Pick<Presenter, "show">;
  readonly navigation: Pick<Navigation, "clear">;
  readonly programme: Signal<Programme | undefined>;
}

interface Showing extends Programme {
  readonly play: OnlinePlay | ReplayPlay;
  /** How long it may stay as it is now: for ever while it runs. */
  patienceMs(): number;
}

/** Runs until `off` aborts; the caller then closes what is shown. It rejects only if the viewer gives no password, or is banned. */
export async function runTv(parts: TvParts, off: AbortSignal): Promise<void> {
  const { api, presenter, programme } = parts;
  const seen = new Set<string>();
  let showing: Showing | undefined;
  let ranAtMs = 0;

  function show(next: Showing | undefined): void {
    if (off.aborted) return next?.play.session.close();
    const last = showing;
    showing = next;
    ranAtMs = performance.now();
    batch(() => {
      presenter.show(next?.play);
      programme.value = next;
      if (last && !next) parts.navigation.clear();
    });
    last?.play.session.close();
  }

  function remember(matchId: string): void {
    seen.add(matchId);
    if (seen.size > REMEMBERED_MATCHES) seen.delete(seen.values().next().value!);
  }

  function isOver(): boolean {
    const patienceMs = showing?.patienceMs() ?? 0;
    if (patienceMs === Infinity) ranAtMs = performance.now();
    return performance.now() - ranAtMs >= patienceMs;
  }

  async function openLive(match: ListedMatch): Promise<Showing> {
    const ticket = await api.join(match.id, { role: "spectator" });
    const entry = { ticket, serverUrl: api.serverUrl, rejoin: parts.tickets.renew };
    const play = onlinePlayOf(await OnlineSession.join(entry, relaxedIntent));
    const humanSeats = match.seats.filter(({ kind }) => kind === "human").length;
    if (!match.exhibition) remember(match.id);
    const patienceMs = (): number => patienceMsFor(play.link.peek(), humanSeats);
    return { kind: programmeKindOf(match), matchId: match.id, play, patienceMs };
  }

  async function openRepeat({ id, matchId, playedAt, seats }: ListedReplay): Promise<Showing> {
    // First, so that one which cannot be played is not tried for ever.
    remember(matchId);
    const file = await api.replayFile(id);
    // The listing's names are the ones that the host has let stand.
    const session = await openReplay(
      file,
      seats.map(({ name }) => name),
    );
    const play = { kind: "replay", session, file, replayId: id } as const;
    return { kind: "replay", matchId, playedAt, play, patienceMs: () => (session.ended ? RESULT_MS : Infinity) };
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
    const rank = wasOver ? PROGRAMME_RANKS.replay : PROGRAMME_RANKS[showing!.kind];
    if (rank === PROGRAMME_RANKS.people) return;
    const { match } = await api.tv();
    const isBetter = match && PROGRAMME_RANKS[programmeKindOf(match)] > rank;
    const next = isBetter ? await openLive(match) : wasOver ? await openFiller() : undefined;
    // A rematch may have begun meanwhile.
    if (wasOver && !isOver()) next?.play.session.close();
    else if (next) show(next);
  }

  while (!off.aborted) {
    try {
      await look();
    } catch (error) {
      if (error instanceof ApiError && (error.status === 401 || error.code === "banned")) throw error;
      if (isOver()) show(undefined);
    }
    await pause(LOOK_MS, off);
  }
}
