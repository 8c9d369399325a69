import { batch, signal, type ReadonlySignal } from "@preact/signals";
import { botName } from "../../../shared/bots/registry.ts";
import type { CreateRequest, JoinRole, Ticket } from "../../../shared/protocol/api.ts";
import type { LinkedRoute } from "../../../shared/protocol/links.ts";
import { SEAT_COLOUR_NAMES } from "../../../shared/protocol/names.ts";
import type { Drill, MatchSetup, Mode, SeatKind } from "../../../shared/protocol/setup.ts";
import { ticksIn } from "../../../shared/protocol/tick.ts";
import type { Controls } from "../../input/controls.ts";
import type { Api } from "../../session/api.ts";
import type { SettingsStore } from "../../settings/settings.ts";
import { requireWebAssembly } from "../platform/browser-needs.ts";
import { download } from "../platform/download.ts";
import type { Engine } from "../display/engine.ts";
import type { Navigation } from "../model/navigation.ts";
import { onlinePlayOf, type LocalPlay, type OnlinePlay, type Play } from "../model/play.ts";
import { beginVisit, type RoomVisit } from "../room/visit.ts";
import { PAGE_BUILD } from "../platform/page-build.ts";
import type { Presenter } from "../display/presenter.ts";
import type { TicketClient } from "../online/tickets.ts";
import { troubleOfEnd, troubleOfError, type Trouble } from "../model/failure.ts";
import type { Programme } from "../model/programme.ts";
import type { Viewing } from "../viewing.ts";

/** Starts and leaves matches. Each start reports its progress, and ends in a `Play` or an error screen. */
export interface Launcher {
  /** With no `controllerIds`, one person plays with any device. */
  playLocally(mode: Mode, seats: readonly SeatKind[], controllerIds?: readonly string[]): void;
  /** Opens the Practice ground, with a partner that begins with this drill. */
  practise(drill: Drill): void;
  quickMatch(): void;
  /** The online room that the page is in. It stays while a warm-up is shown in its place. */
  readonly visit: ReadonlySignal<RoomVisit | undefined>;
  /** Creates a match on the server and takes a seat in it, or watches if all are bots. */
  host(request: CreateRequest): void;
  follow(route: LinkedRoute): void;
  openReplayFile(file: Blob, fromSeconds?: number): void;
  /** Shows one programme after another, until the page leaves or starts something else. */
  watchTv(): void;
  /** What TV is showing. */
  readonly programme: ReadonlySignal<Programme | undefined>;
  /** Cancels loading, and returns to the menu that started it. */
  cancel(): void;
  /** Back to the title. A fighter forfeits. */
  leave(): void;
}

interface LauncherParts {
  readonly api: Api;
  readonly tickets: TicketClient;
  readonly settings: SettingsStore;
  readonly controls: Controls;
  readonly presenter: Presenter;
  readonly navigation: Navigation;
  readonly viewing: Viewing;
  /** Rejects when the engine cannot start. */
  engineReady(): Promise<Engine>;
  playerName(): string;
}

interface LocalPlan extends Pick<MatchSetup, "mode" | "seats"> {
  readonly tuning?: MatchSetup["tuning"];
  readonly controllerIds?: readonly string[] | undefined;
  /** The partner's first, in practice. */
  readonly drill?: Drill;
}

const PRACTICE: LocalPlan = { mode: "practice", seats: ["human", "bot:easy"] };
/** A countdown would look like the start of the match that the player is waiting for. */
const WARM_UP: LocalPlan = { ...PRACTICE, drill: "stand", tuning: { countdownSeconds: 0 } };

/** Reports the loading step that begins. Throws if the player has cancelled, which ends the attempt. */
type Report = (label: string, share: number) => void;

export function createLauncher(parts: LauncherParts): Launcher {
  const { api, tickets, settings, controls, presenter, navigation, viewing } = parts;
  const visit = signal<RoomVisit | undefined>();
  const programme = signal<Programme | undefined>();
  let attempt = new AbortController();

  function cancel(): void {
    const open = visit.peek() ?? presenter.play.peek()?.session;
    attempt.abort();
    batch(() => {
      visit.value = programme.value = undefined;
      viewing.tv.value = false;
      presenter.show(undefined);
      navigation.loading.value = navigation.trouble.value = undefined;
    });
    open?.close();
  }

  function explain(trouble: Trouble, matchId?: string, retry?: () => void): void {
    const watch = matchId === undefined ? undefined : () => follow({ page: "watch", id: matchId });
    const requeue = (): void => goOnline(tickets.quickMatch);
    const remedies = { retry, watch, requeue, reload: () => location.reload(), none: undefined };
    batch(() => {
      cancel();
      navigation.trouble.value = { ...trouble, applyRemedy: remedies[trouble.remedy] };
    });
  }

  async function launch(
    start: (report: Report) => Promise<Play>,
    matchId?: string,
    onShown?: () => void,
  ): Promise<void> {
    const own = new AbortController();
    const report: Report = (label, share) => {
      own.signal.throwIfAborted();
      navigation.loading.value = { label, share };
    };
    batch(() => {
      if (presenter.play.peek()) navigation.clear();
      cancel();
      attempt = own;
      report("Raising the sun", 0.4);
    });
    try {
      // First, so that a browser which cannot draw never takes somebody's seat.
      const engine = await parts.engineReady();
      const play = await start(report);
      if (own.signal.aborted) return play.session.close();
      batch(() => {
        navigation.clear();
        presenter.show(play);
        if (play.kind === "online") enterRoom(play, engine);
      });
      onShown?.();
    } catch (error) {
      if (!own.signal.aborted) explain(troubleOfError(error), matchId, () => void launch(start, matchId, onShown));
    }
  }

  function enterRoom(play: OnlinePlay, engine: Engine): void {
    const { session } = play;
    const openSparring = (against: "bot" | "partner"): Promise<LocalPlay> =>
      against === "bot"
        ? openLocal({ mode: "duel", seats: ["human", `bot:${settings.current.peek().player.botLevel}`] })
        : openLocal(WARM_UP);
    const entered = beginVisit(play, { api, engine, settings, presenter, navigation, openSparring });
    visit.value = entered;
    session.subscribe(() => {
      const { status } = session;
      if (status.kind !== "ended" || visit.peek() !== entered) return;
      // A single match's result stays on screen when its room closes.
      if (session.phase === "finished" && !session.cutShort && entered.kind.peek() !== "party") return;
      navigation.clear();
      explain(troubleOfEnd(status.cause, session.cutShort), session.ticket.matchId);
    });
  }

  function goOnline(getTicket: () => Promise<Ticket>, matchId?: string, onShown?: () => void): void {
    // Beside the engine's download. A failure is reported below.
    const code = import("../../session/online/online-session.ts");
    code.catch(() => undefined);
    async function join(report: Report): Promise<Play> {
      report("Finding the match", 0.7);
      // Before the download, so that a server that is down is reported as unreachable, and a retry can work.
      const ticket = await getTicket();
      // No `report` from here on, as it may throw: a reserved seat is released only by joining and leaving.
      const { OnlineSession } = await download(import("../../session/online/online-session.ts"));
      const entry = { ticket, serverUrl: api.serverUrl, rejoin: tickets.renew, build: PAGE_BUILD };
      const session = await OnlineSession.join(entry, controls.intents).catch((cause: unknown) => {
        throw Object.assign(new Error("The WebSocket did not open", { cause }), { name: "SocketError" });
      });
      controls.assign();
      return onlinePlayOf(session);
    }
    void launch(join, matchId, onShown);
  }

  async function watchTv(): Promise<void> {
    const own = new AbortController();
    batch(() => {
      navigation.clear();
      cancel();
      attempt = own;
      viewing.tv.value = true;
    });
    try {
      const [{ runTv }] = await Promise.all([download(import("./tv.ts")), parts.engineReady()]);
      await runTv({ api, tickets, presenter, navigation, programme }, own.signal);
    } catch (error) {
      if (!own.signal.aborted) explain(troubleOfError(error), undefined, () => void watchTv());
    }
  }

  function openReplay(getFile: () => Promise<Blob>, fromSeconds: number | undefined, replayId?: string): void {
    void launch(async (report) => {
      report("Threading the film", 0.9);
      const [file, replay] = await Promise.all([getFile(), download(import("../../session/replay.ts"))]);
      const session = await replay.openReplay(file);
      if (fromSeconds) session.seek(ticksIn(fromSeconds));
      return { kind: "replay", session, file, replayId, fromSeconds };
    });
  }

  function follow({ page, id, seconds }: LinkedRoute): void {
    if (page === "replay") return openReplay(() => api.replayFile(id), seconds, id);
    goOnline(() => tickets.enter(id, page === "join" ? "fighter" : "spectator", attempt.signal), id);
  }

  async function openLocal({ mode, seats, tuning = {}, controllerIds, drill: first }: LocalPlan): Promise<LocalPlay> {
    requireWebAssembly();
    const physics = import("../../session/warm-physics.ts").then(({ loadWarmPhysics }) => loadWarmPhysics());
    const [{ startLocalSession }] = await download(Promise.all([import("../../session/local.ts"), physics]));
    const seed = crypto.getRandomValues(new Uint32Array(1))[0]!;
    const names = localNames(mode, seats, parts.playerName());
    const session = await startLocalSession({ mode, seats, seed, tuning }, names, controls.intents);
    controls.assign(controllerIds);
    const drill = first && signal<Drill>(first);
    drill?.subscribe((told) => (session.drill = told));
    return { kind: "local", session, drill };
  }

  function launchLocal(plan: LocalPlan): void {
    void launch((report) => {
      report("Loading the laws of physics", 0.95);
      return openLocal(plan);
    });
  }

  function leave(): void {
    batch(() => {
      cancel();
      navigation.clear();
      viewing.clean.value = false;
    });
  }

  return {
    visit,
    playLocally: (mode, seats, controllerIds) => launchLocal({ mode, seats, controllerIds }),
    practise: (drill) => launchLocal({ ...PRACTICE, drill }),
    quickMatch: () => goOnline(tickets.quickMatch),
    host(request): void {
      const role: JoinRole = request.party || request.seats?.includes("human") ? "fighter" : "spectator";
      const againstBots = !request.party && request.seats?.filter((kind) => kind === "human").length === 1;
      const getTicket = async (): Promise<Ticket> =>
        tickets.enter((await api.create(request)).id, role, attempt.signal);
      goOnline(getTicket, undefined, () => againstBots && visit.peek()?.readiness.set(true));
    },
    follow,
    openReplayFile: (file, fromSeconds) => openReplay(() => Promise.resolve(file), fromSeconds),
    watchTv: () => void watchTv(),
    programme,
    cancel,
    leave,
  };
}

/** The first person has the player's name, and the others go by their colours. */
function localNames(mode: Mode, seats: readonly SeatKind[], playerName: string): string[] {
  return seats.map((kind, seat) => {
    const bot = botName(seats, seat);
    if (bot) return mode === "tutorial" ? "Teacher" : mode === "practice" ? "Partner" : bot;
    return (seat === seats.indexOf(kind) && playerName) || SEAT_COLOUR_NAMES[seat]!;
  });
}
