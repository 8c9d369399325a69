import { GIRAFFE_FIELD_NAMES, numberOf } from "../protocol/giraffe-fields.ts";
import { BODY, HEAD } from "../protocol/stage.ts";
import { PHASES } from "../protocol/view.ts";
import { readGiraffe } from "./giraffe.ts";
import { copyState, createState, type SimState } from "./state.ts";
import type { Match } from "./types.ts";

/** The full state of a match on one tick. It holds no wasm memory and can be restored any number of times. */
export interface SavedMatch {
  readonly state: SimState;
  readonly physics: Uint8Array;
}

export function saveMatch({ state, physics }: Match): SavedMatch {
  const blank = createState(state.giraffes.length, state.view.branches.length);
  return { state: copyState(blank, state), physics: physics.snapshot() };
}

/** Puts a match back to a tick saved from any match of the same setup. */
export function restoreMatch(match: Match, saved: SavedMatch): void {
  match.physics.restore(saved.physics);
  copyState(match.state, saved.state);
  for (const giraffe of match.giraffes) readGiraffe(match, giraffe);
  match.contacts = [];
  match.events = [];
}

const LENGTH_BYTES = 4;

/** For sending to the same build: the state's length, the state as JSON (which keeps doubles exact), the physics. */
export function encodeSaved({ state, physics }: SavedMatch): Uint8Array {
  const json = JSON.stringify(state, (_, value: unknown) => (value instanceof Float64Array ? [...value] : value));
  const bytes = new Uint8Array(LENGTH_BYTES + json.length + physics.length);
  new DataView(bytes.buffer).setUint32(0, json.length);
  // The state holds numbers and our own names only, so its JSON is ASCII.
  for (let index = 0; index < json.length; index++) bytes[LENGTH_BYTES + index] = json.charCodeAt(index);
  bytes.set(physics, LENGTH_BYTES + json.length);
  return bytes;
}

export function decodeSaved(bytes: Uint8Array): SavedMatch {
  try {
    const end = LENGTH_BYTES + new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength).getUint32(0);
    const json = Array.from(bytes.subarray(LENGTH_BYTES, end), (code) => String.fromCharCode(code)).join("");
    const parsed = JSON.parse(json) as SimState;
    const state = copyState(createState(parsed.giraffes.length, parsed.view.branches.length), parsed);
    return { state, physics: bytes.slice(end) };
  } catch (cause) {
    throw new Error("The saved match is damaged or comes from another build", { cause });
  }
}

const double = new Float64Array(1);
const words = new Int32Array(double.buffer);

function mix(hash: number, value: number): number {
  // Adding 0 turns -0 into 0, as JSON does.
  double[0] = value + 0;
  const mixed = Math.imul(Math.imul(hash ^ words[0]!, 0x01000193) ^ words[1]!, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/**
 * An unsigned 32-bit digest of the exact bits of every bone's bend and of the meters. Velocities, solver state and
 * timers are left out for speed: a difference in them soon changes the hashed values too.
 */
export function checksumMatch({ state, view, giraffes }: Match): number {
  let hash = mix(mix(view.tick, PHASES.indexOf(view.phase)), state.lastEventId);
  hash = mix(mix(mix(hash, view.phaseEndTick), view.bond), view.progress);
  for (const branch of view.branches) hash = mix(mix(hash, branch.drop), branch.leaves);
  for (const { view: giraffe, skeleton } of giraffes) {
    for (let index = 0; index < giraffe.pose.length; index++) hash = mix(hash, giraffe.pose[index]!);
    hash = mix(mix(hash, skeleton[BODY]!.position.y), skeleton[HEAD]!.position.y);
    for (const name of GIRAFFE_FIELD_NAMES) hash = mix(hash, numberOf(giraffe[name]));
  }
  return hash >>> 0;
}
