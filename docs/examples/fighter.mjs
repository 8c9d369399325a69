// Opens a private duel against the easy bot, lands one blow and leaves. See docs/protocol.md.
// Usage: node fighter.mjs URL
import { Client } from "@colyseus/sdk";

const RANGE = 4.2; // metres, centre to centre
const SWING_TICKS = 30;
const PATIENCE_TICKS = 120;
const FULL = 127;

function fail(message) {
  console.error(message);
  process.exit(1);
}

const url = process.argv[2]?.replace(/\/$/, "") ?? fail("Usage: node fighter.mjs URL");

async function post(path, body) {
  const headers = { "content-type": "application/json" };
  const response = await fetch(`${url}/${path}`, { method: "POST", headers, body: JSON.stringify(body) });
  const answer = await response.json();
  if (answer.error) fail(`The server refused: ${answer.error} (${answer.code})`);
  return answer;
}

async function join() {
  const { id } = await post("api/matches", { mode: "duel", seats: ["human", "bot:easy"], private: true });
  const { seat, reservation } = await post(`api/matches/${id}/join`, { role: "fighter", name: "Ada" });
  return { seat, room: await new Client(url).consumeSeatReservation(reservation) };
}

let side = 1; // where the neck winds up: right (1) or left (-1)
let swingEndTick = 0;

/** Faces the rival, keeps in range, and swings from each side in turn. The server clamps the values. */
function decide(tick, me, rival) {
  const [dx, dz] = [rival.x - me.x, rival.z - me.z];
  const offset = Math.atan2(dx, dz) - me.heading;
  const bearing = Math.atan2(Math.sin(offset), Math.cos(offset));
  const gap = Math.hypot(dx, dz) - RANGE;
  const legs = { drive: gap * FULL, turn: bearing * 3 * FULL };

  // It waits for a guard to drop, but not for long: a held wind-up is tiring, and a neck that is caught never fills one.
  const ready = (me.windUp > 0.9 && rival.guard === 0) || tick > swingEndTick + PATIENCE_TICKS;
  if (tick >= swingEndTick && ready && gap < 0.3) {
    side = -side;
    swingEndTick = tick + SWING_TICKS;
  }
  return { ...legs, aimX: side * FULL, aimY: tick < swingEndTick ? -FULL / 3 : 0 };
}

const { seat, room } = await join().catch((error) => fail(`Could not join at ${url}: ${error.message}`));
let landed = false;

room.onMessage("notice", (notice) => {
  if (notice.kind === "refused") fail(`The server refused: ${notice.error}`);
});
room.onLeave((code) => {
  if (!landed) fail(`The connection closed with code ${code} before a blow landed.`);
});
room.onStateChange((state) => {
  if (landed) return;
  const blow = state.events.find((event) => event.kind === "blow" && event.actor === seat);
  if (blow) {
    landed = true;
    const poise = Math.ceil(blow.amount * 100);
    console.log(`Landed a blow on the ${blow.part} at ${blow.speed.toFixed(1)} m/s, for ${poise}% of full poise.`);
    void room.leave();
  } else if (state.phase === "finished") {
    fail(`The match ended (${state.ending}) before a blow landed.`);
  } else if (state.phase === "fighting") {
    room.send("intent", decide(state.tick, state.giraffes[seat], state.giraffes[1 - seat]));
  }
});
