import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { isPlaying, type Lobby } from "../lobby/lobby.ts";
import type { RunnerLink } from "../match/runner-link.ts";
import type { StoredMatch } from "../match/stored-match.ts";
import type { RoomRow } from "../store/rooms.ts";
import type { RoomOrigin } from "./room-origin.ts";
import { resultIdOf } from "./secrets.ts";
import type { KeptRoom, RoomKeeper, RoomSnapshot } from "./room-keeper.ts";
import { encodeRoom, ROOM_FORMAT } from "./stored-room.ts";

/** A room in which nothing happens is written this often, so that a crash sets its deadlines back by no more. */
const IDLE_WRITE_MS = 30_000;

const compress = promisify(gzip);

interface PersistedRoom {
  read(): { readonly lobby: Lobby; readonly nowMs: number; readonly runner: RunnerLink | undefined };
  /** Another process has taken the room over. */
  onLost(): void;
}

/** Decides what is written of one room, and when. */
export class RoomPersistence implements KeptRoom {
  readonly id: string;
  readonly epoch: number;
  readonly #origin: Pick<RoomOrigin, "salt" | "creator">;
  readonly #keeper: RoomKeeper;
  readonly #room: PersistedRoom;
  #stored: { readonly lobby: string; readonly nowMs: number; readonly hasMatch: boolean } | undefined;
  /** The match as the store has it. */
  #storedMatch: { readonly boutKey: string; readonly match: StoredMatch | undefined } | undefined;
  #saves: Promise<unknown> = Promise.resolve();
  #savesUnderWay = 0;

  constructor({ lobby, epoch, salt, creator, remains }: RoomOrigin, keeper: RoomKeeper, room: PersistedRoom) {
    this.id = lobby.id;
    this.epoch = epoch;
    this.#origin = { salt, creator };
    this.#storedMatch = { boutKey: lobby.boutKey, match: remains?.match };
    this.#keeper = keeper;
    this.#room = room;
    keeper.add(this, epoch > 1);
  }

  resultIdOf(boutKey: string): string {
    return resultIdOf(this.#origin.salt, boutKey);
  }

  /** Resolves when a crash could no longer undo the lobby's changes. */
  async store(): Promise<void> {
    while (this.#savesUnderWay > 0) await this.#saves;
    return this.#keeper.keep(this);
  }

  /**
   * Until `save` settles, the stored room stays as it was before the match ended. A crash then finds the result stored, or
   * plays the last moment again. It never finds a finished match whose result is lost.
   */
  waitFor(save: Promise<void>): void {
    this.#savesUnderWay++;
    const counted = save.then(() => void (--this.#savesUnderWay === 0 && this.store()));
    this.#saves = Promise.all([this.#saves, counted]);
  }

  async suspend(): Promise<boolean> {
    await this.#saves;
    this.#stored = undefined;
    return this.#keeper.suspend(this);
  }

  delete(): void {
    this.#keeper.markDeleted(this, this.#saves);
  }

  /** Returns false, and does nothing, unless the store has the room as it is now. */
  sleep(ms: number): boolean {
    if (this.#stored?.lobby !== JSON.stringify(this.#room.read().lobby)) return false;
    this.#keeper.part(this, Date.now() + ms);
    return true;
  }

  async snapshot(): Promise<RoomSnapshot | undefined> {
    if (!this.#isDue()) return undefined;
    const { runner } = this.#room.read();
    const checkpoint = await runner?.takeCheckpoint();
    // The lobby is read as the checkpoint arrives; see `RunnerReport`.
    const { lobby, nowMs, runner: present } = this.#room.read();
    if (present !== runner || !this.#isDue()) return this.snapshot();

    const current = { lobby: JSON.stringify(lobby), nowMs, hasMatch: runner !== undefined };
    // Off this thread. Gzip's checksum is also what reveals damage.
    const packing = Array.from(checkpoint?.parts ?? [], async ([part, bytes]) => {
      return [part, await compress(bytes, { level: 1 })] as const;
    });
    return {
      ...this.#rowOf(lobby, nowMs, checkpoint?.match),
      replacesParts: checkpoint?.replacesParts ?? this.#stored?.hasMatch ?? false,
      parts: new Map(await Promise.all(packing)),
      confirm: () => {
        this.#stored = current;
        this.#storedMatch = { boutKey: lobby.boutKey, match: checkpoint?.match };
        runner?.send({ kind: "checkpointStored" });
      },
    };
  }

  note(): ReturnType<KeptRoom["note"]> {
    const { lobby, nowMs } = this.#room.read();
    const match = this.#storedMatch?.boutKey === lobby.boutKey ? this.#storedMatch.match : undefined;
    return { ...this.#rowOf(lobby, nowMs, match), replacesParts: match === undefined };
  }

  letGo(): void {
    this.#room.onLost();
  }

  #rowOf(lobby: Lobby, nowMs: number, match: StoredMatch | undefined): RoomRow {
    const { salt, creator } = this.#origin;
    const resultId = isPlaying(lobby) ? this.resultIdOf(lobby.boutKey) : undefined;
    const data = encodeRoom({ nowMs, salt, lobby, match });
    return { id: this.id, epoch: this.epoch, format: ROOM_FORMAT, creator, resultId, data };
  }

  #isDue(): boolean {
    const { lobby, nowMs } = this.#room.read();
    if (this.#savesUnderWay > 0 || lobby.closure === "closed") return false;
    const stored = this.#stored;
    return isPlaying(lobby) || JSON.stringify(lobby) !== stored?.lobby || nowMs - stored.nowMs >= IDLE_WRITE_MS;
  }
}
