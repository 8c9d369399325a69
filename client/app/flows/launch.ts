import { batch, signal, type ReadonlySignal } from "@preact/signals";
import type { ServerInfo, Ticket } from "../../../shared/protocol/api.ts";
import { ticksIn } from "../../../shared/protocol/tick.ts";
import { download } from "../../download.ts";
import type { Api } from "../../session/api.ts";
import type { IntentSource } from "../../session/session.ts";
import type { Engine } from "../display/engine.ts";
import { failureOf } from "../model/failure.ts";
import type { Attempt, Navigation } from "../model/navigation.ts";
import { asideIn, planIn } from "../model/page.ts";
import type { LocalPlan, Plan, ReplayPlan, OnlinePlan } from "../model/plan.ts";
import type { LocalPlay, ReplayPlay } from "../model/play.ts";
import { REPLAY_STEP } from "../model/update.ts";
import type { LatestAnswer } from "../online/latest-answer.ts";
import type { Reloader } from "../online/outdated-page.ts";
import type { TicketClient } from "../online/tickets.ts";
import { during, PAGE_LIFETIME } from "../platform/lifetime.ts";
import { beginVisit, type RoomVisit, type VisitParts } from "../room/visit.ts";
import { openLocal } from "./local.ts";
import { openOnline, preloadOnline } from "./online.ts";

interface LaunchParts extends Pick<VisitParts, "settings" | "presenter" | "notes"> {
  readonly api: Api;
  readonly server: LatestAnswer<ServerInfo>;
  readonly tickets: TicketClient;
  readonly reloader: Reloader;
  readonly navigation: Pick<Navigation, "page" | "attempt">;
  readonly intents: IntentSource;
  readonly remember: (ticket: Ticket) => void;
  /** Rejects when the engine cannot start. */
  readonly engineReady: () => Promise<Engine>;
  readonly playerName: () => string;
}

/** Carries out each plan that the page starts. Returns the visit to the room that the page is in. */
export function launchPlans(parts: LaunchParts): ReadonlySignal<RoomVisit | undefined> {
  const { api, tickets, reloader, navigation, intents } = parts;
  const visit = signal<RoomVisit | undefined>();
  const rejoin = (ticket: Ticket): Promise<Ticket> => tickets.renew(ticket).then(reloader.beforeRejoining);
  const access = { serverUrl: api.serverUrl, rejoin };

  /** By the server's rules, so that what is learnt here holds online. */
  async function local(plan: LocalPlan): Promise<LocalPlay> {
    const info = parts.server.current.peek() ?? (await parts.server.refresh());
    return openLocal({ ...plan, tuning: { ...info?.tuning, ...plan.tuning } }, parts.playerName(), intents);
  }

  /** The engine comes first, so that a browser which cannot draw never takes somebody's seat. */
  async function begin(attempt: Attempt, label: string, share: number): Promise<Engine> {
    const engine = await parts.engineReady();
    attempt.lifetime.throwIfAborted();
    attempt.send({ kind: "stepBegan", step: { label, share } });
    return engine;
  }

  async function enterRoom(plan: OnlinePlan, attempt: Attempt): Promise<void> {
    preloadOnline();
    const engine = await begin(attempt, "Finding the match", 0.7);
    // Before the download, so that a server that is down is reported as unreachable, and a retry can work.
    const ticket = await tickets.request(plan, attempt);
    if (!attempt.lifetime.aborted) parts.remember(ticket);
    // Even if the player has cancelled: a reserved seat is released only by joining and leaving.
    const play = await openOnline(ticket, access, intents);
    batch(() => {
      attempt.send({ kind: "opened", play });
      if (attempt.lifetime.aborted) return;
      attempt.lifetime.addEventListener("abort", () => (visit.value = undefined));
      const openWarmUp = (warmUp: LocalPlan): Promise<LocalPlay> =>
        local(warmUp).catch(async (error: unknown) => Promise.reject(await reloader.diagnose(error)));
      const queue = (): Promise<Ticket> => tickets.request({ kind: "quickMatch" }, attempt);
      const entered = beginVisit(play, attempt, { ...parts, engine, page: navigation.page, openWarmUp, queue });
      if (!attempt.lifetime.aborted) visit.value = entered;
      if (isAloneWithBots(plan) || ("rival" in plan && plan.rival === ticket.matchId)) entered.readiness.set(true);
    });
  }

  async function openReplay({ source, seconds }: ReplayPlan): Promise<ReplayPlay> {
    const replayId = typeof source === "string" ? source : undefined;
    const fetched = typeof source === "string" ? api.replayFile(source) : source;
    const [file, code] = await Promise.all([fetched, download(import("../../session/replay.ts"))]);
    const session = await code.openReplay(file);
    if (seconds) session.seek(ticksIn(seconds));
    return { kind: "replay", session, file, replayId, fromSeconds: seconds };
  }

  async function launch(plan: Plan, attempt: Attempt): Promise<void> {
    if (plan.kind === "tv") {
      const [{ runTv }] = await Promise.all([download(import("./tv.ts")), parts.engineReady()]);
      await runTv(api, access, attempt);
    } else if (plan.kind === "local") {
      await begin(attempt, "Loading the laws of physics", 0.95);
      attempt.send({ kind: "opened", play: await local(plan) });
    } else if (plan.kind === "replay") {
      await begin(attempt, REPLAY_STEP.label, REPLAY_STEP.share);
      attempt.send({ kind: "opened", play: await openReplay(plan) });
    } else await enterRoom(plan, attempt);
  }

  navigation.attempt.subscribe((attempt) => {
    const plan = planIn(navigation.page.peek().activity);
    if (!plan) return;
    launch(plan, attempt).catch(async (error: unknown) => {
      if (attempt.lifetime.aborted) return;
      let failure = failureOf(await reloader.diagnose(error));
      // One who was refused as a spectator cannot watch instead.
      if (plan.kind === "watch" && failure.remedy === "watch") failure = { ...failure, remedy: "retry" };
      attempt.send({ kind: "failed", failure, roomId: "id" in plan ? plan.id : undefined });
    });
  });

  function asidePlan(): ReplayPlan | false {
    const front = asideIn(navigation.page.value.activity)?.activity;
    return front?.kind === "loading" && front.plan.kind === "replay" && front.plan;
  }
  during(PAGE_LIFETIME, asidePlan, async (plan) => {
    const attempt = navigation.attempt.peek();
    try {
      attempt.send({ kind: "asideOpened", plan, play: await openReplay(plan) });
    } catch (error) {
      attempt.send({ kind: "asideFailed", plan, failure: failureOf(await reloader.diagnose(error)) });
    }
  });
  return visit;
}

/** Such a player has nobody to wait for. */
function isAloneWithBots(plan: OnlinePlan): boolean {
  if (plan.kind !== "create" || plan.request.party) return false;
  return plan.request.seats?.filter((kind) => kind === "human").length === 1;
}
