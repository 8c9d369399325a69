import { MatchDriver } from "../../../shared/netcode/driver.ts";
import type { EventKind } from "../../../shared/protocol/event.ts";
import { BODY } from "../../../shared/protocol/stage.ts";
import { TICKS_PER_SECOND } from "../../../shared/protocol/tick.ts";
import { createMatch, freeMatch } from "../../../shared/sim/match.ts";
import { createPlayer, type Player } from "./players.ts";

export interface Duel {
  readonly players: readonly [Player, Player];
  /** The seat of the first player. */
  readonly seat: number;
  readonly seed: number;
  readonly tuning: Record<string, number>;
}

export interface DuelResult {
  /** Undefined for a draw, and for affection. */
  readonly winnerSeat: number | undefined;
  readonly won: boolean;
  readonly roundSeconds: number[];
  /** The first player's poise less the other's, as the last round ended. */
  readonly lead: number;
  /** How often each kind of event happened, and the sum of their amounts. */
  readonly counts: Partial<Record<EventKind | "rumpBlow", number>>;
  readonly amounts: Partial<Record<EventKind, number>>;
  /** The longest that the necks touched, with no gap longer than TOUCH_GAP_TICKS. */
  readonly touchSeconds: number;
}

const TOUCH_GAP_TICKS = 10;

/** Needs `loadPhysics`. */
export function playDuel({ players, seat, seed, tuning }: Duel): DuelResult {
  const pauses = { countdownSeconds: 0, roundOverSeconds: 0 };
  const match = createMatch({ mode: "duel", seats: ["human", "human"], seed, tuning: { ...pauses, ...tuning } });
  const { view } = match;
  const seated = seat === 0 ? players : players.toReversed();
  const driver = new MatchDriver(
    match,
    seated.map((it, at) => createPlayer(it, at, match.setup)),
  );
  const result = {
    roundSeconds: [] as number[],
    counts: {} as DuelResult["counts"],
    amounts: {} as DuelResult["amounts"],
    touchSeconds: 0,
  };
  const { counts, amounts } = result;
  let [roundBegan, touchBegan, lastTouch] = [0, 0, -Infinity];
  while (view.phase !== "finished") {
    driver.step();
    for (const { kind, tick, amount, part } of match.events) {
      counts[kind] = (counts[kind] ?? 0) + 1;
      amounts[kind] = (amounts[kind] ?? 0) + amount;
      if (kind === "blow" && part === "rump") counts.rumpBlow = (counts.rumpBlow ?? 0) + 1;
      if (kind === "fight") roundBegan = tick;
      if (kind === "roundWon" || kind === "affection") result.roundSeconds.push((tick - roundBegan) / TICKS_PER_SECOND);
    }
    if (!match.contacts.some(({ striker, struck }) => striker.bone !== BODY && struck.bone !== BODY)) continue;
    if (view.tick - lastTouch > TOUCH_GAP_TICKS) touchBegan = view.tick;
    lastTouch = view.tick;
    result.touchSeconds = Math.max(result.touchSeconds, (lastTouch - touchBegan) / TICKS_PER_SECOND);
  }
  freeMatch(match);
  const winnerSeat = view.ending === "victory" ? view.giraffes.findIndex(({ won }) => won) : undefined;
  const lead = view.giraffes[seat]!.poise - view.giraffes[1 - seat]!.poise;
  return { ...result, winnerSeat, won: winnerSeat === seat, lead };
}
