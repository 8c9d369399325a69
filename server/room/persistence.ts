import { isPlaying, type Lobby } from "../lobby/lobby.ts";
import type { RoomOrigin } from "./room-origin.ts";
import { resultIdOf } from "./secrets.ts";
import type { MatchJournal } from "../match/journal.ts";
import type { KeptRoom, RoomKeeper, RoomSnapshot } from "./room-keeper.ts";
import { encodeRoom, ROOM_FORMAT } from "./stored-room.ts";

/** A room in which nothing happens is written this often, so that a crash sets its deadlines back by no more. */
const IDLE_WRITE_MS = 30_000;

interface Original {
  read(): { readonly lobby: Lobby; readonly nowMs: number; readonly journal: MatchJournal | undefined };
  /** Another process has taken the room over. */
  onLost(): void;
}

/** One room's copy in the store: what is written, and when. */
export class RoomPersistence implements KeptRoom {
  readonly id: string;
  readonly epoch: number;
  readonly #origin: Pick<RoomOrigin, "salt" | "creator">;
  readonly #keeper: RoomKeeper;
  readonly #original: Original;
  #stored: { readonly lobby: string; readonly nowMs: number; readonly hasMatch: boolean } | undefined;
  #saves: Promise<unknown> = Promise.resolve();
  #savesUnderWay = 0;

  constructor({ lobby, epoch, salt, creator }: RoomOrigin, keeper: RoomKeeper, original: Original) {
    this.id = lobby.id;
    this.epoch = epoch;
    this.#origin = { salt, creator };
    this.#keeper = keeper;
    this.#original = original;
    keeper.add(this, epoch > 1);
  }

  resultIdOf(boutKey: string): string {
    return resultIdOf(this.#origin.salt, boutKey);
  }

  store(): Promise<void> {
    return this.#keeper.keep(this);
  }

  /**
   * Until `save` settles, the copy stays as it was before the match ended. A crash then finds the result stored, or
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
    if (this.#stored?.lobby !== JSON.stringify(this.#original.read().lobby)) return false;
    this.#keeper.part(this, Date.now() + ms);
    return true;
  }

  snapshot(): RoomSnapshot | undefined {
    const { lobby, nowMs, journal } = this.#original.read();
    const current = { lobby: JSON.stringify(lobby), nowMs, hasMatch: journal !== undefined };
    const stored = this.#stored;
    const isCurrent = current.lobby === stored?.lobby && !isPlaying(lobby) && nowMs - stored.nowMs < IDLE_WRITE_MS;
    if (isCurrent || this.#savesUnderWay > 0 || lobby.ending === "closed") return undefined;

    const { salt, creator } = this.#origin;
    const entry = journal?.entry();
    return {
      id: this.id,
      epoch: this.epoch,
      format: ROOM_FORMAT,
      creator,
      resultId: isPlaying(lobby) ? this.resultIdOf(lobby.boutKey) : undefined,
      data: encodeRoom({ nowMs, salt, lobby, match: entry?.match }),
      replacesParts: entry?.replacesParts ?? stored?.hasMatch ?? false,
      packParts: async () => (await entry?.packParts()) ?? new Map(),
      confirm: () => {
        this.#stored = current;
        entry?.confirm();
      },
    };
  }

  letGo(): void {
    this.#original.onLost();
  }
}
