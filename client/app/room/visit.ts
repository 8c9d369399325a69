import { computed, signal, type ReadonlySignal } from "@preact/signals";
import type { Ticket } from "../../../shared/protocol/api.ts";
import { LEAD, RENAME, SIT_OUT } from "../../../shared/protocol/lobby.ts";
import type { LeaderCommand } from "../../../shared/protocol/party.ts";
import type { MemberView } from "../../../shared/protocol/room-view.ts";
import { isUnderWay } from "../../../shared/protocol/view.ts";
import type { Api } from "../../session/api.ts";
import type { SettingsStore } from "../../settings/settings.ts";
import type { LastMatch, TabNotes } from "../../settings/tab-notes.ts";
import type { Engine } from "../display/engine.ts";
import type { Presenter } from "../display/presenter.ts";
import { failureOf, failureOfEnd, type Failure } from "../model/failure.ts";
import { ownMemberOf } from "../model/line.ts";
import type { Attempt } from "../model/navigation.ts";
import type { PageState } from "../model/page.ts";
import { duelWith, practice, type LocalPlan } from "../model/plan.ts";
import { latestNotice, type LocalPlay, type OnlinePlay } from "../model/play.ts";
import { debounced, during, every } from "../platform/lifetime.ts";
import { createCheering, type Cheering, type HeardCheer } from "./cheering.ts";
import { keepLastMatch } from "./last-match.ts";
import { createReadiness, type Readiness } from "./readiness.ts";
import { giveTurnAlerts, turnAlertOf } from "./turn-alert.ts";

/** A name is sent once the typing has paused for this long. */
const RENAME_DELAY_MS = 400;
const PROBLEM_SHOWN_MS = 6000;
const ONLINE_REFRESH_MS = 5000;
/** A countdown would look like the start of the match that the player is waiting for. */
const WARM_UP: LocalPlan = { ...practice("stand"), tuning: { countdownSeconds: 0 } };

/** The page's stay in one online room, from joining to leaving, whether the room or a warm-up is on screen. */
export interface RoomVisit {
  readonly play: OnlinePlay;
  readonly kind: ReadonlySignal<"party" | "quick" | "custom">;
  /** Undefined for a spectator. */
  readonly own: ReadonlySignal<MemberView | undefined>;
  readonly readiness: Readiness;
  /** The room stays on screen while the warm-up's physics loads. */
  readonly warmUp: ReadonlySignal<"off" | "loading" | "on">;
  readonly cheering: Cheering;
  readonly lastMatch: ReadonlySignal<LastMatch | undefined>;
  /** How many people are on the server. Known only while queueing. */
  readonly online: ReadonlySignal<number | undefined>;
  /** For a few seconds: why the player's last command came to nothing. */
  readonly problem: ReadonlySignal<string | undefined>;
  /** Set once the room has let this page go. The visit lasts only if a queue's warm-up is on. */
  readonly ending: ReadonlySignal<Failure | undefined>;
  /** Takes a new place in the queue after such an ending. */
  readonly requeue: () => void;
  readonly startWarmUp: () => void;
  readonly stopWarmUp: () => void;
  rename(name: string): void;
  sitOut(sittingOut: boolean): void;
  lead(command: LeaderCommand): void;
}

export interface VisitParts {
  readonly api: Pick<Api, "rooms">;
  readonly engine: Pick<Engine, "scene" | "sound">;
  readonly settings: Pick<SettingsStore, "current">;
  readonly presenter: Pick<Presenter, "play" | "readout" | "localSeats" | "frame">;
  readonly notes: Pick<TabNotes, "lastMatchIn" | "noteLastMatch">;
  readonly page: ReadonlySignal<PageState>;
  readonly openWarmUp: (plan: LocalPlan) => Promise<LocalPlay>;
  readonly queue: () => Promise<Ticket>;
}

/** It lasts as long as the attempt. */
export function beginVisit(play: OnlinePlay, attempt: Attempt, parts: VisitParts): RoomVisit {
  const { api, engine, settings, presenter, page } = parts;
  const { session, current } = play;
  const { lifetime } = attempt;
  const own = computed(() => ownMemberOf(current.value));
  const kind = computed(() => {
    const welcome = latestNotice(play, "welcome");
    return welcome?.party ? "party" : welcome?.quick ? "quick" : "custom";
  });
  const warmUp = computed(() => {
    const { activity } = page.value;
    return activity.kind !== "room" ? "off" : typeof activity.warmUp === "object" ? "on" : activity.warmUp;
  });

  const problem = signal<string | undefined>();
  const forgetProblem = debounced(lifetime, PROBLEM_SHOWN_MS, () => (problem.value = undefined));
  function complain(words: string): void {
    problem.value = words;
    forgetProblem();
  }
  during(
    lifetime,
    () => latestNotice(play, "refused"),
    ({ error }) => complain(error),
  );

  let unsentName: string | undefined;
  function sendName(): void {
    if (unsentName !== undefined && session.send(RENAME, unsentName)) unsentName = undefined;
  }
  const sendNameSoon = debounced(lifetime, RENAME_DELAY_MS, sendName);
  function send(type: string, body: unknown): boolean {
    // A match takes its names as it starts, which this message may cause.
    sendName();
    return session.send(type, body);
  }
  function command(type: string, body: unknown): void {
    if (!send(type, body)) complain("There is no connection just now. Try again in a moment.");
  }

  function perform({ member, cheer }: HeardCheer): void {
    const seat = current.value.room.members.find(({ id }) => id === member)?.seat ?? -1;
    engine.sound.cheer(cheer);
    if (seat >= 0 && presenter.play.value === play) engine.scene.act(seat, cheer);
  }
  const isMuted = (): boolean => !settings.current.peek().hud.cheers;
  const canDraw = (): boolean => presenter.frame() !== undefined && engine.scene.stats().ready;
  giveTurnAlerts(
    lifetime,
    (hidden) => turnAlertOf(current.value, { hidden, quick: kind.value === "quick", warmingUp: warmUp.value === "on" }),
    () => engine.sound.ring(),
  );

  const online = signal<number | undefined>();
  const isQueueing = (): boolean => kind.value === "quick" && current.value.phase === "waiting";
  during(lifetime, isQueueing, (_, queueing) => {
    const count = async (): Promise<unknown> => (online.value = (await api.rooms().catch(() => undefined))?.online);
    every(queueing, ONLINE_REFRESH_MS, () => document.hidden || count());
    void count();
  });

  const isLoadingWarmUp = (): boolean => warmUp.value === "loading";
  during(lifetime, isLoadingWarmUp, async (_, loading) => {
    try {
      // A queue's wait may be long enough for a duel.
      const plan = kind.value === "quick" ? duelWith(settings.current.value.player.botLevel) : WARM_UP;
      attempt.send({ kind: "warmUpOpened", play: await parts.openWarmUp(plan) });
    } catch (error) {
      if (loading.aborted) return;
      attempt.send({ kind: "stopWarmUp" });
      complain(`No warm-up. ${failureOf(error).detail}`);
    }
  });

  // One's own match comes before any warm-up, replay or menu.
  const isFighting = (): boolean => isUnderWay(current.value.phase) && (own.value?.seat ?? -1) >= 0;
  during(lifetime, isFighting, () => {
    attempt.send({ kind: "stopWarmUp" });
    attempt.send({ kind: "closeMenus" });
  });

  // A newcomer to a party that is in the middle of a match gets the name field and the controls first.
  let greeted = false;
  during(
    lifetime,
    () => own.value,
    ({ seat, played }) => {
      if (!greeted && isUnderWay(current.value.phase) && seat < 0 && played === 0)
        attempt.send({ kind: "open", menu: "party" });
      greeted = true;
    },
  );

  const ending = computed(() => {
    const { status, phase, cutShort } = current.value;
    // A single match's result stays on screen when its room closes.
    if (status.kind !== "ended" || (phase === "finished" && !cutShort && kind.value !== "party")) return undefined;
    return failureOfEnd(status, current.value);
  });
  // A duel with a bot outlasts the place in the queue.
  const shownEnding = (): Failure | false | undefined =>
    !(kind.value === "quick" && warmUp.value === "on") && ending.value;
  during(lifetime, shownEnding, (failure) =>
    attempt.send({ kind: "failed", failure, roomId: current.value.ticket.matchId }),
  );

  let requeueing: Promise<unknown> | undefined;
  function requeue(): void {
    requeueing ??= parts
      .queue()
      .then((ticket) => session.moveTo(ticket))
      .catch((error: unknown) => complain(failureOf(error).detail))
      .finally(() => (requeueing = undefined));
  }

  return {
    play,
    kind,
    own,
    readiness: createReadiness({ play, lifetime, canDraw, send }),
    warmUp,
    cheering: createCheering({ play, lifetime, isMuted, send, onHeard: perform }),
    lastMatch: keepLastMatch(play, presenter, parts.notes, lifetime),
    online,
    problem,
    ending,
    requeue,
    startWarmUp: () => attempt.send({ kind: "startWarmUp" }),
    stopWarmUp: () => attempt.send({ kind: "stopWarmUp" }),
    rename(name): void {
      if (!own.peek()) return;
      unsentName = name.trim();
      sendNameSoon();
    },
    sitOut: (sittingOut) => command(SIT_OUT, sittingOut),
    lead: (order) => command(LEAD, order),
  };
}
