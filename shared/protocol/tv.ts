/** What the server and its viewers agree on about Necking TV. */
import type { ListedRoom } from "./api.ts";

/** `GET api/tv` */
export interface TvAnswer {
  /** The best public match that is under way, if any is. */
  readonly match?: ListedRoom | undefined;
}

/** What TV can show, by who is in it. A viewer leaves a running programme only for one of a higher rank. */
export const PROGRAMME_RANKS = { exhibition: 0, replay: 1, bots: 2, person: 3, people: 4 } as const;
export type ProgrammeKind = keyof typeof PROGRAMME_RANKS;

export function programmeKindOf({ exhibition, seats }: ListedRoom): ProgrammeKind {
  const people = seats.filter(({ kind, presence }) => kind === "human" && presence !== "left").length;
  return exhibition ? "exhibition" : people === 0 ? "bots" : people === 1 ? "person" : "people";
}
