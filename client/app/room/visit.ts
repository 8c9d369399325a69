import { computed, signal, type ReadonlySignal } from "@preact/signals";
import { LEAD, RENAME, SIT_OUT } from "../../../shared/protocol/lobby.ts";
import type { LeaderCommand } from "../../../shared/protocol/party.ts";
import type { MemberView } from "../../../shared/protocol/room-view.ts";
import type { Api } from "../../session/api.ts";
import type { SettingsStore } from "../../settings/settings.ts";
import type { Engine } from "../display/engine.ts";
import type { Navigation } from "../model/navigation.ts";
import { latestNotice, type LocalPlay, type OnlinePlay } from "../model/play.ts";
import type { Presenter } from "../display/presenter.ts";
import { troubleOfError } from "../model/failure.ts";
import { drawAttention } from "./attention.ts";
import { createCheering, type Cheering, type HeardCheer } from "./cheering.ts";
import { keepLastMatch, type LastMatch } from "./last-match.ts";
import { onChange, onNotice, watch } from "../platform/lifetime.ts";
import { isUnderWay, ownMemberOf } from "../model/line.ts";
import { createReadiness, type Readiness } from "./readiness.ts";
import { createSparring, type Sparring } from "./sparring.ts";
import { summonsOf } from "./turn-alert.ts";

/** A name is sent once the typing has paused for this long. */
const RENAME_DELAY_MS = 400;
const PROBLEM_SHOWN_MS = 6000;
const ONLINE_REFRESH_MS = 5000;

/** The page's stay in one online room, from joining to leaving, whether the room or a warm-up is on screen. */
export interface RoomVisit {
  readonly play: OnlinePlay;
  /** `hosted` is any match that is neither a party nor a quick match. */
  readonly kind: ReadonlySignal<"party" | "quick" | "hosted">;
  /** Undefined for a spectator. */
  readonly own: ReadonlySignal<MemberView | undefined>;
  readonly readiness: Readiness;
  readonly sparring: Sparring;
  readonly cheering: Cheering;
  readonly lastMatch: ReadonlySignal<LastMatch | undefined>;
  /** How many people are on the server. Known only while queueing. */
  readonly online: ReadonlySignal<number | undefined>;
  /** For a few seconds: why the player's last command came to nothing. */
  readonly problem: ReadonlySignal<string | undefined>;
  rename(name: string): void;
  sitOut(sittingOut: boolean): void;
  lead(command: LeaderCommand): void;
  /** Leaves the room: a fighter forfeits. */
  close(): void;
}

export interface VisitParts {
  readonly api: Pick<Api, "matches">;
  readonly engine: Pick<Engine, "scene" | "sound">;
  readonly settings: SettingsStore;
  readonly presenter: Presenter;
  readonly navigation: Navigation;
  /** A duel with a bot for a queue, whose wait may be long; otherwise a practice partner. */
  readonly openSparring: (against: "bot" | "partner") => Promise<LocalPlay>;
}

export function beginVisit(play: OnlinePlay, parts: VisitParts): RoomVisit {
  const { engine, settings, presenter, navigation } = parts;
  const { session, link } = play;
  const ending = new AbortController();
  const lifetime = ending.signal;
  const own = computed(() => ownMemberOf(link.value));
  const kind = computed(() => {
    const welcome = latestNotice(play, "welcome");
    return welcome?.party ? "party" : welcome?.quick ? "quick" : "hosted";
  });

  const problem = signal<string | undefined>();
  let problemTimer: ReturnType<typeof setTimeout> | undefined;
  function complain(words: string): void {
    problem.value = words;
    clearTimeout(problemTimer);
    problemTimer = setTimeout(() => (problem.value = undefined), PROBLEM_SHOWN_MS);
  }
  onNotice(lifetime, play, "refused", ({ error }) => complain(error));

  let unsentName: string | undefined;
  let renameTimer: ReturnType<typeof setTimeout> | undefined;
  function sendName(): void {
    if (unsentName !== undefined && session.send(RENAME, unsentName)) unsentName = undefined;
  }
  function send(type: string, body: unknown): boolean {
    // A match takes its names as it starts, which this message may cause.
    sendName();
    return session.send(type, body);
  }
  function command(type: string, body: unknown): void {
    if (!send(type, body)) complain("There is no connection just now. Try again in a moment.");
  }

  const canDraw = (): boolean => presenter.frame() !== undefined && engine.scene.stats().ready;
  const readiness = createReadiness({ play, lifetime, canDraw, send });
  const sparring = createSparring({
    play,
    lifetime,
    presenter,
    navigation,
    open: () => parts.openSparring(kind.peek() === "quick" ? "bot" : "partner"),
    onFailure: (error) => complain(`No warm-up. ${troubleOfError(error).detail}`),
  });

  function perform({ member, cheer }: HeardCheer): void {
    const seat = link.value.room.members.find(({ id }) => id === member)?.seat ?? -1;
    engine.sound.cheer(cheer);
    if (seat >= 0 && presenter.play.value === play) engine.scene.act(seat, cheer);
  }
  const isMuted = (): boolean => !settings.current.peek().hud.cheers;
  const cheering = createCheering({ play, lifetime, isMuted, send, onHeard: perform });

  drawAttention(
    lifetime,
    (hidden) =>
      summonsOf(link.value, { hidden, quick: kind.value === "quick", sparring: sparring.state.value === "on" }),
    () => engine.sound.ring(),
  );
  // One's own match comes before any warm-up or menu.
  onChange(
    lifetime,
    () => isUnderWay(link.value.phase) && (own.value?.seat ?? -1) >= 0,
    (fighting) => {
      if (!fighting) return;
      sparring.stop();
      navigation.clear();
    },
  );

  // A newcomer to a party that is in the middle of a match gets the name field and the controls first.
  let greeted = false;
  onChange(
    lifetime,
    () => own.value,
    (member) => {
      if (!member || greeted) return;
      greeted = true;
      if (isUnderWay(link.value.phase) && member.seat < 0 && member.played === 0) navigation.open("party");
    },
  );

  return {
    play,
    kind,
    own,
    readiness,
    sparring,
    cheering,
    lastMatch: keepLastMatch(play, presenter, lifetime),
    online: countOnline(parts.api, () => kind.value === "quick" && link.value.phase === "waiting", lifetime),
    problem,
    rename(name): void {
      if (!own.peek()) return;
      unsentName = name.trim();
      clearTimeout(renameTimer);
      renameTimer = setTimeout(sendName, RENAME_DELAY_MS);
    },
    sitOut: (sittingOut) => command(SIT_OUT, sittingOut),
    lead: (order) => command(LEAD, order),
    close(): void {
      ending.abort();
      session.close();
    },
  };
}

function countOnline(api: VisitParts["api"], isWanted: () => boolean, lifetime: AbortSignal): RoomVisit["online"] {
  const online = signal<number | undefined>();
  const wanted = computed(isWanted);
  async function refresh(): Promise<void> {
    online.value = (await api.matches().catch(() => undefined))?.online;
  }
  watch(lifetime, () => {
    if (!wanted.value) return undefined;
    void refresh();
    const timer = setInterval(() => document.hidden || void refresh(), ONLINE_REFRESH_MS);
    return () => clearInterval(timer);
  });
  return online;
}
