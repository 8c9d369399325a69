import { expect } from "vitest";
import type { Application, LobbyEffect, LobbyEvent } from "../../server/lobby/events.ts";
import { openLobby, type Lobby, type LobbySettings, type MatchPlan } from "../../server/lobby/lobby.ts";
import { update } from "../../server/lobby/update.ts";

export const SETTINGS: LobbySettings = {
  maxSpectators: 2,
  reconnectSeconds: 30,
  unattendedSeconds: 30,
  waitingSeconds: 900,
  rematchSeconds: 100,
};

/** A lobby, the time, and every effect so far. It has no socket and no clock. */
export class LobbyRun {
  lobby: Lobby;
  nowMs = 0;
  readonly effects: LobbyEffect[] = [];
  #tokens = 0;
  #connections = 0;

  constructor(plan: Partial<MatchPlan> = {}, settings: Partial<LobbySettings> = {}) {
    const duel: MatchPlan = { mode: "duel", seats: ["human", "human"], private: false, quick: false };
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

  /** The place that was given, or the code of the refusal. */
  apply(application: Partial<Application> = {}): { seat?: number; seatToken?: string; refused?: string } {
    const asked = { role: "fighter", name: "", paired: this.lobby.plan.quick, ...application } as const;
    this.send({ kind: "applied", application: asked, newToken: `token ${++this.#tokens}` });
    return this.#answer();
  }

  connect(seatToken?: string) {
    const connection = ++this.#connections;
    this.send({ kind: "connected", connection, seatToken });
    return { connection, ...this.#answer() };
  }

  /** Applies and connects, and fails unless both work. */
  join(application: Partial<Application> = {}) {
    const { seatToken, refused } = this.apply(application);
    const joined = this.connect(seatToken);
    expect(refused ?? joined.refused).toBeUndefined();
    return joined;
  }

  #answer(): ReturnType<LobbyRun["apply"]> {
    const { admission } = this.all("answer").at(-1)!;
    return "refusal" in admission ? { refused: admission.refusal.code } : admission;
  }
}
