import { setTimeout as delay } from "node:timers/promises";
import { Client, type Room } from "@colyseus/sdk";
import type { Ticket } from "../../shared/protocol/api.ts";
import { GIRAFFE_FIELD_NAMES } from "../../shared/protocol/giraffe-fields.ts";
import { closeCauseOf, type RoomNotice } from "../../shared/protocol/lobby.ts";
import type { Api, Json } from "./server.ts";

/** What a resumed match must have kept, and what seldom changes from one tick to the next. */
function standingIn({ round, giraffes }: Json): string {
  return JSON.stringify([
    round,
    giraffes.map(({ poise, roundsWon, wounds }: Json) => [poise, roundsWon, wounds.length]),
  ]);
}

/** What it must have kept, and only the very same tick can show. */
function detailsIn({ giraffes }: Json): string {
  return JSON.stringify(
    giraffes.map((giraffe: Json) => [GIRAFFE_FIELD_NAMES.map((name) => giraffe[name]), giraffe.tally]),
  );
}

/** A client on the stock SDK that swings at its rival, and comes back by its token whenever the socket closes. */
export class Regular {
  ticket: Ticket & { guest?: string };
  state: Json;
  /** Those of the present connection. */
  notices: RoomNotice[] = [];
  readonly closeCodes: number[] = [];
  /** What was wrong with a return, or with the end of a connection. */
  readonly faults: string[] = [];
  /** For each return to a running match. */
  readonly lostTicks: number[] = [];
  onState: (() => void) | undefined;
  readonly #apis: readonly Api[];
  /** By the match's seed and the tick. */
  readonly #seen = new Map<string, { standing: string; details: string; connection: Room<unknown, Json> }>();
  #room: Room<unknown, Json> | undefined;
  #lastHeardOn: Room<unknown, Json> | undefined;
  #hasLeft = false;
  #readyAtMs = 0;

  constructor(apis: readonly Api[], ticket: Ticket) {
    this.#apis = apis;
    this.ticket = ticket;
    void this.#stay();
  }

  get isConnected(): boolean {
    return this.#room !== undefined && this.state !== undefined;
  }

  get hasLeft(): boolean {
    return this.#hasLeft;
  }

  get saved() {
    return this.notices.find((notice) => notice.kind === "saved");
  }

  send(type: string, body?: unknown): void {
    if (this.#room?.connection.isOpen) this.#room.send(type, body);
  }

  /** In a party: plays no further match. */
  sitOut(): void {
    this.#readyAtMs = Infinity;
    this.send("sitOut", true);
  }

  stopReturning(): void {
    this.#hasLeft = true;
  }

  leave(): void {
    this.stopReturning();
    if (this.#room?.connection.isOpen) void this.#room.leave();
  }

  async #stay(): Promise<void> {
    for (let attempt = 0; !this.#hasLeft; attempt++) {
      const api = this.#apis[attempt % this.#apis.length]!;
      const { matchId, seatToken } = this.ticket;
      if (attempt > 0) {
        await delay(100);
        const request = seatToken ? { seatToken } : { role: "spectator" };
        const asked = api.post(`api/matches/${matchId}/join`, request).catch(() => undefined);
        const answer = await Promise.race([asked, delay(3000, undefined, { ref: false })]);
        if (!answer || answer.status === 503 || this.#hasLeft) continue;
        if (answer.status !== 200) {
          const { phase, bout, members } = this.state?.toJSON() ?? {};
          const last = {
            member: this.ticket.member,
            phase,
            bout,
            members,
            notices: this.notices,
            closes: this.closeCodes,
          };
          return void this.faults.push(`${matchId} refused: ${answer.body.error} Last seen: ${JSON.stringify(last)}`);
        }
        if (answer.body.member !== this.ticket.member) this.faults.push("came back as another member");
        this.ticket = { ...this.ticket, ...answer.body };
      }
      const room = await new Client(api.url).consumeSeatReservation(this.ticket.reservation).catch(() => undefined);
      const code = room && (await this.#play(room));
      if (this.ticket.matchId !== matchId) continue;
      if (code !== undefined) this.closeCodes.push(code);
      if (code !== undefined && closeCauseOf(code) && !this.#hasLeft)
        return void this.faults.push(`closed with ${code}`);
    }
  }

  async #play(room: Room<unknown, Json>): Promise<number> {
    room.reconnection.enabled = false;
    const before = this.state?.toJSON();
    this.state = undefined;
    this.notices = [];
    this.#room = room;
    room.onMessage("notice", (notice: RoomNotice) => {
      this.notices.push(notice);
      if (notice.kind !== "paired") return;
      this.ticket = { ...this.ticket, ...notice.ticket };
      void room.leave();
    });
    room.onStateChange((state: Json) => {
      if (before && !this.state) this.#compare(before, state);
      this.#lastHeardOn = room;
      this.state = state;
      this.#seen.set(`${state.seed} ${state.tick}`, {
        standing: standingIn(state),
        details: detailsIn(state),
        connection: room,
      });
      this.#swing(state);
      this.onState?.();
    });
    if (this.#hasLeft) void room.leave();
    const code = await new Promise<number>((resolve) => room.onLeave(resolve));
    this.#room = undefined;
    this.state ??= before && { toJSON: () => before };
    return code;
  }

  #compare(before: Json, now: Json): void {
    if (before.phase !== "fighting" || before.seed !== now.seed || !now.paused) return;
    this.lostTicks.push(before.tick - now.tick);
    // Patches come on every second tick.
    const nearby = [0, -1, 1].flatMap((offset) => this.#seen.get(`${now.seed} ${now.tick + offset}`)?.standing ?? []);
    if (now.tick < before.tick && nearby.length > 1 && !nearby.includes(standingIn(now))) {
      this.faults.push(`resumed as ${standingIn(now)}, after ${nearby.join(" or ")}`);
    }
    // A crash undoes some play. Only a fighter's last connection is sure to have seen the play that was kept.
    const isFighter = before.members.some(({ id, seat }: Json) => id === this.ticket.member && seat >= 0);
    const same = this.#seen.get(`${now.seed} ${now.tick}`);
    if (isFighter && same && same.connection === this.#lastHeardOn && same.details !== detailsIn(now)) {
      this.faults.push(`resumed with ${detailsIn(now)}, after ${same.details}`);
    }
  }

  #swing({ members, giraffes, phase, party }: Json): void {
    const { seat = -1, ready } = members.find(({ id }: Json) => id === this.ticket.member) ?? {};
    if (party && ready === false && (phase === "waiting" || phase === "finished")) this.#sayReady();
    if (seat >= 0 && phase === "fighting") {
      const { swinging, windUp } = giraffes[seat];
      // The first seat swings sooner, so that rounds are not drawn.
      this.send("intent", swinging || windUp > 0.6 + 0.39 * seat ? { aimX: -127, aimY: -40 } : { aimX: 127 });
    }
  }

  #sayReady(): void {
    if (performance.now() < this.#readyAtMs) return;
    this.#readyAtMs = performance.now() + 500;
    this.send("ready", true);
  }
}
