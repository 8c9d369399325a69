/** Stock Colyseus with the two rooms that ours is compared to. */
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { matchMaker, Room } from "@colyseus/core";
import { WebSocketTransport } from "@colyseus/ws-transport";
import { clampIntent, type Intent } from "../../../shared/protocol/intent.ts";
import { BATCH, FEED, TICKS_PER_PATCH } from "../../../shared/protocol/messages.ts";
import { TICK_MS, TICKS_PER_SECOND } from "../../../shared/protocol/tick.ts";
import { createMatch, freeMatch, stepMatch, type Match } from "../../../shared/sim/match.ts";
import { loadPhysics } from "../../../shared/sim/physics.ts";
import { cpuMs } from "../rig/gauges.ts";
import { PlainState, writePlain } from "../rig/plain-state.ts";
import { serveRemote } from "../rig/remote.ts";
import type { Fight } from "./server.ts";

const PATCH_MS = TICKS_PER_PATCH * TICK_MS;
/** A typical patch and feed. */
const MESSAGES = [new Uint8Array(100), new Uint8Array(25)];

let ticks = 0;
let fights: readonly Fight[] = [];

/** Does nothing but carry as many messages as ours: one in and two out for each fighter and patch. */
class EmptyRoom extends Room {
  override patchRate = PATCH_MS;

  override onCreate() {
    this.onMessageBytes(BATCH, () => undefined);
  }

  override onBeforePatch() {
    ticks += TICKS_PER_PATCH;
    for (const client of this.clients) for (const message of MESSAGES) client.sendBytes(FEED, message);
  }
}

/** Takes an input message a tick, but steps with a fight that ours fought, so that both do the same physics. */
class PlainRoom extends Room {
  override state = new PlainState();
  override patchRate = PATCH_MS;
  readonly inputsBySession = new Map<string, Intent>();
  #match!: Match;

  override onCreate({ index }: { index: number }) {
    const { setup, intents } = fights[index % fights.length]!;
    const match = (this.#match = createMatch(setup));
    this.onMessage("input", (client, input: Intent) => this.inputsBySession.set(client.sessionId, clampIntent(input)));
    this.setFixedTimestep(() => {
      ticks++;
      stepMatch(match, intents[match.view.tick] ?? intents.at(-1)!);
    }, TICKS_PER_SECOND);
  }

  override onBeforePatch() {
    writePlain(this.state, this.#match);
  }

  override onDispose() {
    freeMatch(this.#match);
  }
}

const methods = {
  async start(recorded: readonly Fight[]) {
    fights = recorded;
    await loadPhysics();
    await matchMaker.setup();
    await matchMaker.accept();
    matchMaker.defineRoomType("floor", EmptyRoom);
    matchMaker.defineRoomType("plain", PlainRoom);
    const server = createServer();
    new WebSocketTransport({ server });
    await once(server.listen(0, "127.0.0.1"), "listening");
    return (server.address() as AddressInfo).port;
  },
  async reserveDuel(kind: "floor" | "plain", index: number) {
    const room = await matchMaker.createRoom(kind, { index });
    return [await matchMaker.reserveSeatFor(room, {}), await matchMaker.reserveSeatFor(room, {})];
  },
  read: () => ({ ticks, cpuMs: cpuMs() }),
};
export type BaselineServer = typeof methods;
serveRemote(methods);
