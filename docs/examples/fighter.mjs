// A whole Necking client, from docs/protocol.md and the stock SDK. It walks up to its rival, winds up, swings, and leaves
// once it has landed a blow. Usage: node fighter.mjs SERVER_URL [MATCH_ID]
import { Client } from "@colyseus/sdk";

const FULL = 127;
const STRIKING_METRES = 3;
const SWING_TICKS = 50;

const [url = "http://localhost:2567", matchId] = process.argv.slice(2);

async function post(path, body) {
  const headers = { "content-type": "application/json" };
  const answer = await (await fetch(`${url}/${path}`, { method: "POST", headers, body: JSON.stringify(body) })).json();
  if (answer.error) throw new Error(answer.error);
  return answer;
}

const id = matchId ?? (await post("api/matches", { mode: "duel", seats: ["human", "bot:easy"], private: true })).id;
const { reservation, seat } = await post(`api/matches/${id}/join`, { role: "fighter", name: "Example" });
const room = await new Client(url).consumeSeatReservation(reservation);
console.log(`Watch at ${url}/?watch=${id}`);

let side = 1;
let swingEndTick = 0;

/** The server holds each value to its range, so the steering needs no limits of its own. */
function decide({ tick, giraffes }) {
  const me = giraffes[seat];
  const rival = giraffes[(seat + 1) % giraffes.length];
  const offCourse = Math.atan2(rival.x - me.x, rival.z - me.z) - me.heading;
  const turn = Math.atan2(Math.sin(offCourse), Math.cos(offCourse)) * 3 * FULL;
  const gap = Math.hypot(rival.x - me.x, rival.z - me.z) - STRIKING_METRES;
  if (me.windUp > 0.9 && gap < 0.3 && tick >= swingEndTick) {
    side = -side;
    swingEndTick = tick + SWING_TICKS;
  }
  // Where one swing ends, the next wind-up begins.
  return { drive: gap * 2 * FULL, turn, aimX: side * FULL, aimY: tick < swingEndTick ? -FULL / 2 : 0 };
}

room.onMessage("notice", (notice) => notice.kind === "refused" && console.error(notice.error));
room.onStateChange((state) => {
  const blow = state.events.find(({ kind, actor }) => kind === "blow" && actor === seat);
  if (!blow && state.phase !== "finished") return room.send("intent", decide(state));
  console.log(blow ? `Landed a blow on the ${blow.part} at ${blow.speed.toFixed(1)} m/s.` : "The match ended first.");
  process.exitCode = blow ? 0 : 1;
  room.onStateChange.clear();
  void room.leave();
});
