/** The usual way to write such a state: every rigid body's position and rotation as float32 fields, and the meters. */
import { schema, t, type SchemaType } from "@colyseus/schema";
import type { Match } from "../../../shared/sim/match.ts";

const float = () => t.float32().default(0);
const Body = schema({ x: float(), y: float(), z: float(), qx: float(), qy: float(), qz: float(), qw: float() }, "Body");
const Meters = schema({ poise: float(), stamina: float(), windUp: float(), roundsWon: t.uint8() }, "Meters");

export const PlainState = schema(
  { tick: t.uint32(), phase: t.string(), bond: float(), giraffes: t.array(Meters), bodies: t.array(Body) },
  "PlainState",
);
export type PlainState = SchemaType<typeof PlainState>;

/** Takes the places that the simulation has already read, so the baseline pays for no second trip into wasm. */
export function writePlain(state: PlainState, { view, giraffes }: Match): void {
  state.tick = view.tick;
  state.phase = view.phase;
  state.bond = view.bond;
  let index = 0;
  for (const { seat, skeleton, view: giraffe } of giraffes) {
    if (seat === state.giraffes.length) state.giraffes.push(new Meters());
    const meters = state.giraffes[seat]!;
    meters.poise = giraffe.poise;
    meters.stamina = giraffe.stamina;
    meters.windUp = giraffe.windUp;
    meters.roundsWon = giraffe.roundsWon;
    for (const { position, rotation } of skeleton) {
      if (index === state.bodies.length) state.bodies.push(new Body());
      const body = state.bodies[index++]!;
      body.x = position.x;
      body.y = position.y;
      body.z = position.z;
      body.qx = rotation.x;
      body.qy = rotation.y;
      body.qz = rotation.z;
      body.qw = rotation.w;
    }
  }
}
