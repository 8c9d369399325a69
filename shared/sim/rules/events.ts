import { vec3 } from "../../math/vector.ts";
import { NOBODY, type EventKind, type MatchEvent } from "../../protocol/event.ts";
import { HEAD } from "../../protocol/stage.ts";
import type { Giraffe, Match } from "../types.ts";

type Detail = Partial<Pick<MatchEvent, "target" | "part" | "point" | "normal" | "speed" | "amount" | "factors">>;

/** An event happens at its actor's head unless the detail gives a point. */
export function emit(match: Match, kind: EventKind, actor?: Giraffe, detail: Detail = {}): void {
  const point = detail.point ?? actor?.skeleton[HEAD]!.position ?? vec3();
  match.events.push({
    id: ++match.state.lastEventId,
    tick: match.view.tick,
    kind,
    actor: actor?.seat ?? NOBODY,
    target: detail.target ?? NOBODY,
    part: detail.part ?? "none",
    point: vec3(point.x, point.y, point.z),
    normal: detail.normal ?? vec3(),
    speed: detail.speed ?? 0,
    amount: detail.amount ?? 0,
    ...(detail.factors && { factors: detail.factors }),
  });
}
