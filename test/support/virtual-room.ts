/** The server's ticker and runner, the page's netcode and the state codec, joined by a simulated network on a virtual clock. */
import { Decoder, Encoder } from "@colyseus/schema";
import { onTestFinished } from "vitest";
import type { FighterInput, RunnerUpdate } from "../../server/match/messages.ts";
import { Runner } from "../../server/match/runner.ts";
import { Ticker } from "../../server/match/ticker.ts";
import { createBot } from "../../shared/bots/bot.ts";
import type { Authority } from "../../shared/netcode/authority.ts";
import { MatchClient, type MatchClientOptions } from "../../shared/netcode/match-client.ts";
import { loadPredictor, type CreatePredictor } from "../../shared/netcode/predictor.ts";
import { CHANNEL, type ChannelOffer } from "../../shared/protocol/channel.ts";
import type { MatchEvent } from "../../shared/protocol/event.ts";
import type { EventRevision, Frame } from "../../shared/protocol/frame.ts";
import { RELAXED, type Intent } from "../../shared/protocol/intent.ts";
import { decodeBatch, FEED, SNAPSHOT_REQUEST } from "../../shared/protocol/messages.ts";
import { decodeIntentPacket, FEED_PACKET } from "../../shared/protocol/packets.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { writeMatch, writeSetup } from "../../shared/protocol/state-writer.ts";
import { RoomState } from "../../shared/protocol/state.ts";
import { Lane, type Conditions } from "../proxy/lane.ts";
import { headsOf, type Drawn, type Truth } from "./head-track.ts";
import { setupOf } from "./simulation.ts";
import { VirtualChannels } from "./virtual-channels.ts";

/** A room whose match begins at once and outlasts the test, which frees it. */
export function openRoom(changes: Partial<MatchSetup> = {}): VirtualRoom {
  const room = new VirtualRoom(
    setupOf({ ...changes, tuning: { countdownSeconds: 0, roundsToWin: 9, ...changes.tuning } }),
  );
  onTestFinished(() => room.free());
  return room;
}

export class VirtualRoom {
  nowMs = 0;
  readonly runner: Runner;
  readonly truth: Truth = [];
  readonly events: MatchEvent[] = [];
  readonly peers = new Set<Peer>();
  /** The type of each feed and snapshot so far. */
  readonly sent: number[] = [];
  /** Fighting ticks by seat, and those whose intent was not on time. */
  readonly timing: { ticks: number; missed: number }[];
  onStep: (() => void) | undefined;
  readonly #state = new RoomState();
  readonly #encoder = new Encoder(this.#state);
  readonly #agenda: { atMs: number; task: () => void }[] = [];
  #stalledUntilMs = 0;

  constructor(setup: MatchSetup) {
    this.timing = setup.seats.map(() => ({ ticks: 0, missed: 0 }));
    const ticker = new Ticker({
      now: () => this.nowMs,
      setTimeout: (task, ms) => this.onServer(this.nowMs + ms, task),
    });
    this.runner = new Runner({ setup, bout: 1 }, ticker, (report) => {
      if (report.kind === "failed") throw report.error;
      if (report.kind === "update") this.#show(report);
    });
    const { driver, match } = this.authority;
    const step = driver.step.bind(driver);
    driver.step = () => {
      step();
      this.#noteStep();
    };
    writeSetup(this.#state, setup, match.stage, 1);
    for (const giraffe of this.#state.giraffes) giraffe.presence = "present";
    this.runner.receive({ kind: "start" });
  }

  get authority(): Authority {
    return this.runner.authority;
  }

  /** A seat's number stands for its connection. */
  input(seat: number, input: FighterInput): void {
    this.runner.receive({ ...input, seat, connection: seat });
  }

  join(options: PeerOptions): Peer {
    return new Peer(this, options);
  }

  /** The server's process stops: its timers and its sockets wait. */
  stall(ms: number): void {
    this.#stalledUntilMs = this.nowMs + ms;
    for (const peer of this.peers) peer.stall(ms);
  }

  fullState(): Uint8Array {
    return this.#encoder.encodeAll().slice();
  }

  at(atMs: number, task: () => void): void {
    this.#agenda.splice(this.#agenda.findLastIndex((entry) => entry.atMs <= atMs) + 1, 0, { atMs, task });
  }

  /** Lets promises settle first, so that an engine that was asked for has loaded. */
  async run(ms: number): Promise<void> {
    await new Promise((resume) => setImmediate(resume));
    const endMs = this.nowMs + ms;
    while (this.#agenda[0]!.atMs <= endMs) {
      const { atMs, task } = this.#agenda.shift()!;
      this.nowMs = Math.max(this.nowMs, atMs);
      task();
    }
    this.nowMs = endMs;
  }

  free(): void {
    for (const peer of this.peers) peer.drop();
    this.runner.receive({ kind: "close" });
  }

  /** Like `at`, but it waits while the server stalls. */
  onServer(atMs: number, task: () => void): void {
    this.at(atMs, () => (this.nowMs < this.#stalledUntilMs ? this.onServer(this.#stalledUntilMs, task) : task()));
  }

  #show(update: RunnerUpdate): void {
    writeMatch(this.#state, update);
    const patch = this.#encoder.encode().slice();
    this.#encoder.discardChanges();
    for (const peer of this.peers) peer.patch(patch);
    for (const { connection, type, bytes } of update.messages) {
      this.sent.push(type);
      const peer = [...this.peers].find(({ seat }) => seat === connection);
      if (type === FEED_PACKET) peer?.channels.sendToClient(bytes);
      else
        peer?.download(bytes.length + 2, (client) =>
          type === FEED ? client.receiveFeed(bytes) : client.receiveSnapshot(bytes),
        );
    }
  }

  #noteStep(): void {
    const { view, events, stage, setup } = this.authority.match;
    if (view.phase === "fighting") this.truth[view.tick] = headsOf(view, stage.rig);
    this.events.push(...events);
    this.onStep?.();
    for (const [seat, kind] of view.phase === "fighting" ? setup.seats.entries() : []) {
      if (kind !== "human") continue;
      this.timing[seat]!.ticks++;
      if (!this.authority.wasOnTime(seat)) this.timing[seat]!.missed++;
    }
  }
}

export interface PeerOptions extends Conditions {
  /** Absent for a spectator. */
  readonly seat?: number;
  readonly displayHz?: number;
  /** Whether a fighter asks for a datagram channel. */
  readonly datagrams?: boolean;
  /** A `hard` bot that sees this peer's frames, by default. */
  readonly play?: (peer: Peer) => Readonly<Intent>;
  readonly loadPredictor?: MatchClientOptions["loadPredictor"];
}

export class Peer {
  readonly seat: number | undefined;
  readonly client: MatchClient;
  readonly drawn: (Drawn & { atMs: number })[] = [];
  readonly events: MatchEvent[] = [];
  readonly revisions: EventRevision[] = [];
  /** What it has told the server of. */
  readonly troubles: unknown[] = [];
  readonly channels: VirtualChannels;
  conditions: Conditions;
  frame: Frame | undefined;
  onFrame: ((frame: Frame) => void) | undefined;
  /** By WebSocket. */
  bytesIn = 0;
  batchesSent = 0;
  /** A hidden tab draws nothing, and its timers fire once a second. */
  hidden = false;
  /** How long each prediction seems to take, to stand for a slow device. */
  predictionMs = 0;
  readonly #room: VirtualRoom;
  readonly #up: Lane;
  readonly #down: Lane;
  readonly #hasDatagrams: boolean;
  #decoder = new Decoder(new RoomState());
  #connection = 0;
  #busyMs = 0;

  constructor(room: VirtualRoom, options: PeerOptions) {
    const { seat, displayHz = 60 } = options;
    const { setup } = room.authority.match;
    const bot = seat === undefined ? undefined : createBot("hard", seat, setup);
    const play = options.play ?? (() => (this.frame ? bot!.intent(this.frame.view) : RELAXED));
    this.seat = seat;
    this.conditions = options;
    this.#room = room;
    this.#up = new Lane(setup.seed * 16 + room.peers.size * 2);
    this.#down = new Lane(setup.seed * 16 + room.peers.size * 2 + 1);
    this.#hasDatagrams = options.datagrams ?? false;
    this.channels = new VirtualChannels(room, {
      up: this.#up,
      down: this.#down,
      conditions: () => this.conditions,
      receive: (packet) => room.input(seat!, { kind: "packet", packet: decodeIntentPacket(packet) }),
    });
    this.client = new MatchClient({
      now: () => room.nowMs + this.#busyMs,
      readIntent: () => play(this),
      loadPredictor: options.loadPredictor ?? (async () => this.#timed(await loadPredictor())),
    });
    this.connect();
    const pump = (): void =>
      room.at(room.nowMs + Math.max(Math.ceil(this.client.pump()), this.hidden ? 1000 : 1), pump);
    const draw = (): void => {
      room.at(room.nowMs + 1000 / displayHz, draw);
      if (!this.hidden) this.#draw();
    };
    pump();
    room.at(room.nowMs + 1 + room.peers.size * 3, draw);
  }

  get stats() {
    return this.client.meter.stats;
  }

  connect(): void {
    const room = this.#room;
    const seat = this.seat!;
    this.drop();
    room.peers.add(this);
    this.#decoder = new Decoder(new RoomState());
    this.client.connect(
      {
        send: (type, body) =>
          this.#carry(this.#up, () => {
            if (type === SNAPSHOT_REQUEST) return room.input(seat, { kind: "snapshotRequest" });
            if (type !== CHANNEL) return void this.troubles.push(body);
            const answer = this.channels.answer(body as ChannelOffer);
            this.download(0, (client) => client.receiveAnswer(answer));
          }),
        sendBytes: (_type, bytes) => {
          const copy = bytes.slice();
          this.batchesSent++;
          this.#carry(this.#up, () => room.input(seat, { kind: "batch", batch: decodeBatch(copy) }));
        },
      },
      { seat: this.seat },
      this.#hasDatagrams ? this.channels.open : undefined,
    );
    this.patch(room.fullState());
  }

  drop(): void {
    this.#connection++;
    this.#room.peers.delete(this);
    if (this.seat !== undefined) this.#room.authority.unsubscribe(this.seat);
    this.client.disconnect();
  }

  /** Holds up the WebSocket, but no datagram. */
  stall(ms: number): void {
    for (const lane of [this.#up, this.#down]) lane.blockUntil(this.#room.nowMs + ms);
  }

  patch(bytes: Uint8Array): void {
    this.download(bytes.length + 1, (client) => {
      this.#decoder.decode(bytes);
      client.receiveState(this.#decoder.state);
    });
  }

  download(bytes: number, deliver: (client: MatchClient) => void): void {
    this.bytesIn += bytes;
    this.#carry(this.#down, () => deliver(this.client));
  }

  #carry(lane: Lane, deliver: () => void): void {
    const connection = this.#connection;
    this.#room.at(
      lane.arrivalMs(this.#room.nowMs, this.conditions),
      () => connection === this.#connection && deliver(),
    );
  }

  #timed(createPredictor: CreatePredictor): CreatePredictor {
    return (parts) => {
      const predictor = createPredictor(parts);
      const predict = predictor.predict.bind(predictor);
      predictor.predict = (out, tick) => {
        predict(out, tick);
        this.#busyMs = this.predictionMs;
      };
      return predictor;
    };
  }

  #draw(): void {
    const atMs = this.#room.nowMs;
    this.client.advance(atMs);
    const frame = (this.frame = this.client.frame);
    this.#busyMs = 0;
    if (!frame) return;
    this.drawn.push({ atMs, tick: frame.view.tick, heads: headsOf(frame.view, frame.stage.rig) });
    this.events.push(...frame.events);
    this.revisions.push(...frame.revisions!);
    this.onFrame?.(frame);
  }
}
