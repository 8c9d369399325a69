import { addScaled, copy, set } from "../../../shared/math/vector.ts";
import { NOBODY } from "../../../shared/protocol/event.ts";
import { POSE_HEADING } from "../../../shared/protocol/pose.ts";
import { BODY } from "../../../shared/protocol/stage.ts";
import type { CameraSubjects } from "../../camera/shot.ts";
import { numbersOf, swingRangeOf, rivalOf, SWING_ARC } from "../../situation.ts";
import { WHITE } from "../colour.ts";
import { ALARM, GREEN } from "./looks.ts";
import { Sprite, type SpriteSink } from "./sprite.ts";

const TILES = 9;
/** The share of its sprite that a tile's drawing fills. */
const FILLED = 0.86;
const LIFT_METRES = 0.03;

const tile = new Sprite("tile", { flat: true });
const spot = new Sprite("disc", { flat: true });

/**
 * A band on the ground, where a rival must stand for this giraffe's swing to bite, and a spot under the nearest rival.
 * Both are green while the spot is on the band. Off it the band is pale, and the spot is red if the rival is too close.
 */
export function drawRangeBand(out: SpriteSink, { frame, skeletons }: CameraSubjects, seat: number): void {
  const rival = rivalOf(frame.view, seat);
  if (rival === NOBODY) return;
  const placing = swingRangeOf(frame, seat, rival);
  const { near, far } = numbersOf(frame.setup).bite;
  const heading = frame.view.giraffes[seat]!.pose[POSE_HEADING]!;
  tile.colour = placing === "inRange" ? GREEN : WHITE;
  tile.alpha = placing === "inRange" ? 0.62 : 0.42;
  tile.width = (far * SWING_ARC) / TILES;
  tile.height = (far - near) / 2 / FILLED;
  for (let index = 0; index < TILES; index++) {
    const bearing = heading + SWING_ARC * ((2 * index + 1) / TILES - 1);
    set(tile.axis, Math.sin(bearing), 0, Math.cos(bearing));
    addScaled(tile.position, skeletons[seat]![BODY]!.position, tile.axis, (near + far) / 2).y = LIFT_METRES;
    out.add(tile);
  }
  copy(spot.position, skeletons[rival]![BODY]!.position).y = LIFT_METRES;
  spot.colour = placing === "tooClose" ? ALARM : tile.colour;
  spot.width = spot.height = placing === "inRange" ? 0.42 : 0.3;
  out.add(spot);
}
