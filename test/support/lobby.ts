import { expect } from "vitest";
import type { Application, LobbyEffect, LobbyEvent, MemberRequest, Outcome } from "../../server/lobby/events.ts";
import { rulesOf } from "../../server/lobby/kinds.ts";
import type { Lobby, LobbySettings, RoomPlan } from "../../server/lobby/lobby.ts";
import { openLobby, restoreLobby } from "../../server/lobby/create.ts";
import { decodeRoom, encodeRoom, ROOM_FORMAT } from "../../server/room/stored-room.ts";
import { roomView } from "../../server/lobby/views.ts";
import { update } from "../../server/lobby/update.ts";

export const SETTINGS: LobbySettings = {
  build: "build",
  maxSpectators: 2,
  reconnectSeconds: 30,
  readySeconds: 20,
  roundsToWin: 2,
  unattendedSeconds: 30,
  waitingSeconds: 900,
  rematchSeconds: 100,
};

/** A token stands for its own hash here. */
type Request = Partial<Application> & { seatToken?: string };

/** A lobby, the time, and every effect so far. It has no socket and no clock. */
export class LobbyRun {
  lobby: Lobby;
  nowMs = 0;
  readonly effects: LobbyEffect[] = [];
  #tokens = 0;
  #connections = 0;

  constructor(plan: Partial<RoomPlan> = {}, settings: Partial<LobbySettings> = {}) {
    const duel: RoomPlan = { kind: "public", mode: "duel", seats: ["human", "human"] };
    this.lobby = openLobby("room", 1_700_000_000_000, { ...duel, ...plan }, { ...SETTINGS, ...settings });
    this.send({ kind: "timePassed" });
  }

  get closeCause() {
    return this.all("close")[0]?.cause;
  }

  all<Kind extends LobbyEffect["kind"]>(kind: Kind) {
    return this.effects.filter((effect) => effect.kind === kind) as Extract<LobbyEffect, { kind: Kind }>[];
  }

  send(event: LobbyEvent): LobbyEffect[] {
    const { lobby, effects } = update(this.lobby, event, this.nowMs);
    this.lobby = lobby;
    this.effects.push(...effects);
    return effects;
  }

  wait(seconds: number): LobbyEffect[] {
    this.nowMs += seconds * 1000;
    return this.send({ kind: "timePassed" });
  }

  get view() {
    return roomView(this.lobby, this.nowMs);
  }

  ask(connection: number, request: MemberRequest): LobbyEffect[] {
    return this.send({ kind: "requested", connection, request });
  }

  /** Plays the running match to an end, by default a victory of the first seat. */
  finish(outcome: Partial<Outcome> = {}): LobbyEffect[] {
    this.send({ kind: "phaseChanged", phase: "fighting" });
    return this.send({
      kind: "finished",
      outcome: { ending: "victory", winners: [0], quitters: [], hasBlows: true, ...outcome },
    });
  }

  /** As after a crash: through the stored form, with every connection gone. */
  restart(): void {
    const { lobby, nowMs } = this;
    const stored = decodeRoom({ format: ROOM_FORMAT, data: encodeRoom({ lobby, nowMs, salt: "" }) });
    this.lobby = restoreLobby(stored.lobby, lobby.settings, lobby.resumes + 1, nowMs);
    this.send({ kind: "timePassed" });
  }

  /** The place that was given, or the code of the refusal. */
  apply({ seatToken, ...application }: Request = {}): {
    seat?: number;
    member?: number;
    seatToken?: string;
    refused?: string;
  } {
    const asked = { role: "fighter", name: "", paired: rulesOf(this.lobby).isPaired, ...application } as const;
    this.send({ kind: "applied", application: asked, tokenHash: seatToken, newTokenHash: `token ${++this.#tokens}` });
    return this.#answer();
  }

  connect(seatToken?: string) {
    const connection = ++this.#connections;
    this.send({ kind: "connected", connection, tokenHash: seatToken });
    return { connection, ...this.#answer() };
  }

  /** Applies and connects, and fails unless both work. */
  join(application: Request = {}) {
    const { seatToken, refused } = this.apply(application);
    const joined = this.connect(seatToken);
    expect(refused ?? joined.refused).toBeUndefined();
    return joined;
  }

  /** The sentence of the latest refusal. */
  get refusal() {
    return this.all("answer")
      .flatMap(({ admission }) => ("refusal" in admission ? admission.refusal.error : []))
      .at(-1);
  }

  #answer(): ReturnType<LobbyRun["apply"]> {
    const { admission } = this.all("answer").at(-1)!;
    if ("refusal" in admission) return { refused: admission.refusal.code };
    return { seat: admission.seat, member: admission.member, seatToken: admission.tokenHash };
  }
}

/** Two guests in the first countdown of a quick match. */
export function quickDuel() {
  const room = new LobbyRun({ kind: "quick" });
  return {
    room,
    ann: room.join({ guest: { id: "a", rating: 1000 } }),
    ben: room.join({ guest: { id: "b", rating: 1000 } }),
  };
}
