import { randomInt } from "node:crypto";
import type { ListedRoom } from "../../shared/protocol/api.ts";
import { PROGRAMME_RANKS, programmeKindOf } from "../../shared/protocol/tv.ts";
import { isUnderWay } from "../../shared/protocol/view.ts";
import { OPEN_MODE_IDS } from "../../shared/sim/modes/modes.ts";
import type { RoomPlan } from "../lobby/lobby.ts";
import { START_RATING } from "../store/standing.ts";
import type { Directory } from "./directory.ts";
import type { Rooms } from "./rooms.ts";

const EXHIBITIONS: readonly Pick<RoomPlan, "mode" | "seats">[] = [
  { mode: "duel", seats: ["bot:hard", "bot:hard"] },
  { mode: "duel", seats: ["bot:normal", "bot:normal"] },
  { mode: "duel", seats: ["bot:hard", "bot:normal"] },
  { mode: "brawl", seats: ["bot:normal", "bot:normal", "bot:normal"] },
];

/** People before bots, then rating, then audience. Among equals the oldest wins, so that all viewers get the same. */
export function bestToWatch(matches: readonly ListedRoom[], maxSpectators: number): ListedRoom | undefined {
  const rankOf = (match: ListedRoom): number => PROGRAMME_RANKS[programmeKindOf(match)];
  return matches
    .filter((match) => isUnderWay(match.phase) && !match.private && OPEN_MODE_IDS.includes(match.mode))
    .filter(({ spectators }) => spectators < maxSpectators)
    .toSorted(
      (a, b) =>
        rankOf(b) - rankOf(a) ||
        (b.rating ?? START_RATING) - (a.rating ?? START_RATING) ||
        b.spectators - a.spectators ||
        a.createdAt - b.createdAt,
    )[0];
}

/** Tells viewers what to watch. It keeps no state: the rooms' listings are the schedule. */
export class TvSchedule {
  readonly #directory: Directory;
  readonly #rooms: Rooms;
  readonly #maxSpectators: number;
  #nextExhibition: Promise<ListedRoom> | undefined;

  constructor(directory: Directory, rooms: Rooms, maxSpectators: number) {
    this.#directory = directory;
    this.#rooms = rooms;
    this.#maxSpectators = maxSpectators;
  }

  async best(): Promise<ListedRoom | undefined> {
    return bestToWatch(await this.#listed(), this.#maxSpectators);
  }

  /** The one that is running in any process, or else a new one. */
  exhibition(): Promise<ListedRoom> {
    return (this.#nextExhibition ??= this.#directory
      .exclusively(async () => {
        const running = (await this.#listed()).find((match) => match.exhibition && isUnderWay(match.phase));
        const lineUp = EXHIBITIONS[randomInt(EXHIBITIONS.length)]!;
        return running ?? (await this.#rooms.create({ ...lineUp, kind: "exhibition" })).match;
      })
      .finally(() => (this.#nextExhibition = undefined)));
  }

  async #listed(): Promise<ListedRoom[]> {
    return (await this.#directory.list()).map(({ match }) => match);
  }
}
