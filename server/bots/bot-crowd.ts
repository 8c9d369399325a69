import { setTimeout as delay } from "node:timers/promises";
import { Client } from "@colyseus/sdk";
import type { RoomSocket } from "../../shared/netcode/room-link.ts";
import type { CreateAnswer, Ticket } from "../../shared/protocol/api.ts";
import { post, splitLogin, type RemoteServer } from "../base/post.ts";
import { NetworkBot } from "./network-bot.ts";

const REQUEST_MS = 10_000;
/** Time for the last messages to leave, so that seats are given up and not held. */
const PARTING_MS = 200;

export interface CrowdReport {
  readonly slowestTicksPerSecond: number;
  readonly longestGapMs: number;
  readonly pingMs: number;
  /** For each bot, over the last second. */
  readonly bytesPerSecond: number;
  readonly blows: number;
  readonly finished: number;
  readonly rejoins: number;
  /** Those without a connection now. */
  readonly disconnected: number;
}

/** Pairs of bots that open private duels through the public API and play rematch after rematch. */
export class BotCrowd {
  readonly #server: RemoteServer;
  readonly #bots: NetworkBot[] = [];
  #sinceMs = performance.now();

  constructor(url: string, password?: string) {
    this.#server = { url: url.replace(/\/*$/, "/"), secret: password, timeoutMs: REQUEST_MS };
  }

  get duels(): number {
    return Math.floor(this.#bots.length / 2);
  }

  async growTo(duels: number): Promise<void> {
    while (this.duels < duels) await this.addDuel();
  }

  /** Gives the room's id. Throws the server's `Refusal`, if it gives one. */
  async addDuel(): Promise<string> {
    const plan = { mode: "duel", seats: ["human", "human"], private: true };
    const { id } = await post<CreateAnswer>(this.#server, "api/matches", plan);
    for (let fighter = 0; fighter < plan.seats.length; fighter++) {
      const name = `Bot ${this.#bots.length + 1}`;
      const join = (seatToken?: string): Promise<Ticket> =>
        post(this.#server, `api/matches/${id}/join`, { role: "fighter", name, seatToken });
      const ticket = await join();
      const rejoin = async (): Promise<RoomSocket> => this.#connect(await join(ticket.seatToken));
      this.#bots.push(new NetworkBot(await this.#connect(ticket), ticket.seat!, rejoin));
    }
    return id;
  }

  /** Covers the time since the last report. */
  takeReport(): CrowdReport {
    const bots = this.#bots;
    const seconds = (performance.now() - this.#sinceMs) / 1000;
    const counts = bots.map((bot) => bot.takeCount());
    const stats = bots.map((bot) => bot.client.meter.stats);
    this.#sinceMs = performance.now();
    return {
      slowestTicksPerSecond: Math.min(...counts.map(({ ticks }) => ticks)) / seconds,
      longestGapMs: Math.max(...counts.map(({ longestGapMs }) => longestGapMs)),
      pingMs: sum(stats.map(({ pingMs }) => pingMs ?? 0)) / bots.length,
      bytesPerSecond: sum(stats.map(({ bytesInPerSecond }) => bytesInPerSecond)) / bots.length,
      blows: sum(counts.map(({ blows }) => blows)),
      finished: sum(counts.map(({ finished }) => finished)),
      rejoins: sum(counts.map(({ rejoins }) => rejoins)),
      disconnected: bots.filter((bot) => !bot.connected).length,
    };
  }

  async leave(): Promise<void> {
    for (const bot of this.#bots.splice(0)) bot.leave();
    await delay(PARTING_MS);
  }

  async #connect({ reservation }: Ticket): Promise<RoomSocket> {
    const { url, login } = splitLogin(this.#server.url);
    return (await new Client(url, { headers: login }).consumeSeatReservation(reservation)) as RoomSocket;
  }
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
