import type { Client, Room } from "@colyseus/core";
import { Authority } from "../../shared/netcode/authority.ts";
import { MalformedError } from "../../shared/protocol/bytes.ts";
import type { SeatView } from "../../shared/protocol/frame.ts";
import type { Intent } from "../../shared/protocol/intent.ts";
import {
  BATCH,
  decodeBatch,
  INTENT,
  parseIntent,
  SNAPSHOT,
  SNAPSHOT_REQUEST,
  TICKS_PER_PATCH,
} from "../../shared/protocol/messages.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { writeEvent, writeSeat, writeSetup, writeView } from "../../shared/protocol/state-writer.ts";
import { MatchState } from "../../shared/protocol/state.ts";
import type { Phase } from "../../shared/protocol/view.ts";
import type { Match } from "../../shared/sim/match.ts";
import { inOnePacket } from "./one-packet.ts";
import { sendPatchCopies } from "./patch-copy.ts";
import { ticker } from "./ticker.ts";

/** Patches are sent from the tick. With no patch rate at all, Colyseus would start a 60 Hz timer for each room. */
const IDLE_PATCH_RATE_MS = 3_600_000;

export interface StreamHooks {
  /** After each step, also once the match is finished. The array is reused; the intents in it never change. */
  onStep(match: Match, intents: readonly Readonly<Intent>[]): void;
  /** After `onStep`, or from `prepare` and `start`. */
  onPhase(phase: Phase): void;
  onRefuse(client: Client, reason: string): void;
  onSnapshot(): void;
  /** The stream has stopped for good. */
  onError(error: unknown): void;
}

/** All that a room does on each tick: it takes intents, steps the match, and sends patches, feeds and snapshots. */
export class MatchStream {
  readonly #room: Room;
  readonly #hooks: StreamHooks;
  readonly #state = new MatchState();
  readonly #fighters: (Client | undefined)[] = [];
  readonly #seats: SeatView[] = [];
  readonly #stopTicking: () => void;
  #authority: Authority | undefined;
  #phase: Phase = "waiting";

  /** Call it from `onCreate`. */
  constructor(room: Room, hooks: StreamHooks) {
    this.#room = room;
    this.#hooks = hooks;
    room.state = this.#state;
    sendPatchCopies(room);
    room.patchRate = IDLE_PATCH_RATE_MS;

    room.onMessage(
      INTENT,
      this.#fromFighter("intent", (seat, message) => {
        const intent = parseIntent(message);
        this.#running?.offerIntent(seat, intent);
      }),
    );
    room.onMessageBytes(
      BATCH,
      this.#fromFighter("batch of intents", (seat, bytes: Uint8Array) => {
        const batch = decodeBatch(bytes);
        if (batch.bout === (this.#state.bout & 0xff)) this.#running?.offerBatch(seat, batch, ticker.untilNextMs);
      }),
    );
    room.onMessage(
      SNAPSHOT_REQUEST,
      this.#fromFighter("snapshot request", (seat) => this.#running?.requestSnapshot(seat)),
    );
    this.#stopTicking = ticker.add(() => {
      try {
        this.#tick();
      } catch (error) {
        this.#stopTicking();
        hooks.onError(error);
      }
    });
  }

  get phase(): Phase {
    return this.#phase;
  }

  get match(): Match | undefined {
    return this.#authority?.match;
  }

  /** Builds a new world, which stands still until `start`. */
  prepare(setup: MatchSetup): void {
    const authority = new Authority(setup, (seat, type, bytes) => {
      this.#fighters[seat]?.sendBytes(type, bytes);
      if (type === SNAPSHOT) this.#hooks.onSnapshot();
    });
    this.#authority?.free();
    this.#authority = authority;
    writeSetup(this.#state, setup, authority.match.stage);
    this.#seats.forEach((view, seat) => this.setSeat(seat, view));
    writeView(this.#state, authority.match.view, "waiting");
    this.#enter("waiting");
  }

  start(): void {
    if (!this.#authority) throw new Error("A match must be prepared before it starts");
    this.#enter(this.#authority.match.view.phase);
  }

  /** A new client for a seat replaces the old one. A spectator has no seat, and needs only the patches. */
  attach(client: Client, seat: number | undefined): void {
    if (seat === undefined) return;
    this.#fighters[seat] = client;
    this.#authority?.unsubscribe(seat);
  }

  detach(client: Client): void {
    const seat = this.#fighters.indexOf(client);
    if (seat < 0) return;
    this.#fighters[seat] = undefined;
    this.#authority?.unsubscribe(seat);
  }

  forfeit(seat: number): void {
    this.#authority?.forfeit(seat);
  }

  setSeat(seat: number, view: SeatView): void {
    this.#seats[seat] = view;
    const giraffe = this.#state.giraffes[seat];
    if (giraffe) writeSeat(giraffe, view);
  }

  setSpectators(count: number): void {
    this.#state.spectators = count;
  }

  dispose(): void {
    this.#stopTicking();
    this.#authority?.free();
    this.#authority = undefined;
  }

  /** Intents are not kept while waiting, since the seat may yet go to someone else. */
  get #running(): Authority | undefined {
    return this.#phase === "waiting" ? undefined : this.#authority;
  }

  #tick(): void {
    const authority = this.#running;
    if (!authority) {
      this.#room.broadcastPatch();
      return;
    }
    authority.step();
    const { match } = authority;
    for (const event of match.events) writeEvent(this.#state, event);
    this.#hooks.onStep(match, authority.applied);
    const changed = match.view.phase !== this.#phase;
    // A change of phase goes out at once, since the room may close in answer to it.
    if (changed || authority.tick % TICKS_PER_PATCH === 0) {
      writeView(this.#state, match.view, match.view.phase);
      inOnePacket(this.#fighters, () => {
        this.#room.broadcastPatch();
        authority.publish();
      });
    }
    if (changed) this.#enter(match.view.phase);
  }

  #enter(phase: Phase): void {
    this.#phase = phase;
    this.#state.phase = phase;
    this.#hooks.onPhase(phase);
  }

  #fromFighter<Message>(
    name: string,
    handle: (seat: number, message: Message) => void,
  ): (client: Client, message: Message) => void {
    return (client, message) => {
      const seat = this.#fighters.indexOf(client);
      if (seat < 0) return this.#hooks.onRefuse(client, `Your ${name} was refused: only a fighter may send one.`);
      try {
        handle(seat, message);
      } catch (error) {
        if (!(error instanceof MalformedError)) throw error;
        this.#hooks.onRefuse(client, `Your ${name} was refused: ${error.message}.`);
      }
    };
  }
}
