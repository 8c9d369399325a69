import { setTimeout as delay } from "node:timers/promises";
import { createBot, type Bot } from "../../shared/bots/bot.ts";
import { MatchClient } from "../../shared/netcode/match-client.ts";
import { RoomLink, type RoomSocket } from "../../shared/netcode/room-link.ts";
import { RELAXED, type Intent } from "../../shared/protocol/intent.ts";
import { closeCauseOf, REMATCH } from "../../shared/protocol/lobby.ts";
import { SNAPSHOT_REQUEST } from "../../shared/protocol/messages.ts";
import { isFinalRefusal, REJOIN_SECONDS, rejoinPauseMs } from "../../shared/protocol/rejoin.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import type { RoomState } from "../../shared/protocol/state.ts";
import type { Phase } from "../../shared/protocol/view.ts";
import { Refusal } from "../base/refusal.ts";

/** What a bot has seen since the count was last taken. */
class BotCount {
  ticks = 0;
  longestGapMs = 0;
  blows = 0;
  finished = 0;
  rejoins = 0;
}

/**
 * A bot in a person's seat. The server sees the same messages as from the page, a snapshot for each match included, but
 * the bot plays from interpolated state, so that one machine can run hundreds.
 */
export class NetworkBot {
  readonly client: MatchClient;
  connected = true;
  readonly #seat: number;
  readonly #rejoin: () => Promise<RoomSocket>;
  readonly #left = new AbortController();
  #link: RoomLink;
  #timer: NodeJS.Timeout | undefined;
  #hasRejoined = false;
  #count = new BotCount();
  #playing: { readonly setup: MatchSetup; readonly bot: Bot } | undefined;
  #last: { readonly bout: number; readonly tick: number; readonly phase: Phase; readonly atMs: number } | undefined;

  /** `rejoin` regains the seat, or rejects: with the server's `Refusal`, if it gave one. */
  constructor(room: RoomSocket, seat: number, rejoin: () => Promise<RoomSocket>) {
    this.#seat = seat;
    this.#rejoin = rejoin;
    this.client = new MatchClient({ now: () => performance.now(), readIntent: () => this.#decide() });
    this.#link = this.#linkTo(room);
    this.#pump();
  }

  takeCount(): BotCount {
    const count = this.#count;
    this.#count = new BotCount();
    return count;
  }

  leave(): void {
    this.connected = false;
    this.#left.abort();
    this.#link.leave();
  }

  #linkTo(room: RoomSocket): RoomLink {
    return new RoomLink(room, { seat: this.#seat }, this.client, {
      onState: (state) => this.#watch(state),
      onNotice: () => undefined,
      onEnd: (cause) => {
        this.connected = false;
        if (cause === "silent" || (cause !== "outdated" && !closeCauseOf(cause))) void this.#recover();
      },
    });
  }

  async #recover(): Promise<void> {
    const { signal } = this.#left;
    const deadlineMs = performance.now() + REJOIN_SECONDS * 1000;
    let refusal: unknown;
    for (let attempt = 0; !isFinalRefusal(refusal) && performance.now() < deadlineMs; attempt++) {
      try {
        await delay(rejoinPauseMs(attempt, refusal, Math.random()), undefined, { signal });
        this.#link = this.#linkTo(await this.#rejoin());
        if (signal.aborted) return this.#link.leave();
        this.connected = true;
        this.#count.rejoins++;
        this.#hasRejoined = true;
        return this.#pump();
      } catch (error) {
        if (signal.aborted) return;
        refusal = error instanceof Refusal ? error.code : undefined;
      }
    }
  }

  #pump(): void {
    clearTimeout(this.#timer);
    if (this.connected) this.#timer = setTimeout(() => this.#pump(), Math.ceil(this.#link.pump(performance.now())));
  }

  #decide(): Readonly<Intent> {
    this.client.advance(performance.now());
    const { frame } = this.client;
    if (!frame) return RELAXED;
    if (frame.setup !== this.#playing?.setup) {
      this.#playing = { setup: frame.setup, bot: createBot("normal", this.#seat, frame.setup) };
      this.#link.room.send(SNAPSHOT_REQUEST);
    }
    for (const { kind, actor } of frame.events) if (kind === "blow" && actor === this.#seat) this.#count.blows++;
    return this.#playing.bot.intent(frame.view);
  }

  #watch({ bout, tick, phase }: RoomState): void {
    const last = this.#last;
    const atMs = performance.now();
    const hasFinished = phase === "finished" && last?.phase !== "finished";
    // A restart may have lost the wish.
    if (hasFinished || (phase === "finished" && this.#hasRejoined)) this.#link.room.send(REMATCH);
    this.#hasRejoined = false;
    this.#last = { bout, tick, phase, atMs };
    if (!last || last.phase === "waiting") return;
    // A restored match may have gone back a little.
    this.#count.ticks += bout === last.bout ? tick - last.tick : tick;
    this.#count.longestGapMs = Math.max(this.#count.longestGapMs, atMs - last.atMs);
    if (hasFinished && this.#seat === 0) this.#count.finished++;
  }
}
