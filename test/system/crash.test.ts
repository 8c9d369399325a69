/** Servers are killed and stalled under people who play on. The three tests mostly wait, so they run side by side. */
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { promisify } from "node:util";
import { beforeAll, test, type TestContext } from "vitest";
import { openDatabase } from "../../server/store/database.ts";
import { nextUnit, seeded } from "../../shared/math/random.ts";
import { SUSPENDED_CODE } from "../../shared/protocol/lobby.ts";
import { TICKS_PER_SECOND } from "../../shared/protocol/tick.ts";
import { startRedis } from "../support/cluster.ts";
import { otherBuild } from "../support/other-build.ts";
import { accepted, ENDLESS_MATCH, eventually, openMatch } from "../support/player.ts";
import { startPostgres, type Postgres } from "../support/postgres.ts";
import { Regular } from "../support/regular.ts";
import { startTestServer, type Json, type TestServer, type TestServerOptions } from "../support/server.ts";
import { freePort } from "../support/tools.ts";

const SEED = Number(process.env.CRASH_SEED ?? 2567);
const BRISK = { countdownSeconds: 0.3, roundSeconds: 2.5, roundsToWin: 2, roundOverSeconds: 0.4, startDistance: 4.2 };

const MOMENTS = {
  waiting: ({ state }) => state.phase === "waiting",
  countdown: ({ state }) => state.phase === "countdown",
  // After the first round, when there is a score to lose.
  "mid-blow": ({ state }) =>
    state.phase === "fighting" && state.round > 1 && state.giraffes.some(({ swinging }: Json) => swinging),
  "between rounds": ({ state }) => state.phase === "roundOver",
  "while saving": ({ state, saved }) => state.phase === "finished" && !saved,
  "at the result": ({ state }) => state.phase === "finished",
} satisfies Record<string, (regular: Regular) => boolean>;

interface Kill {
  readonly room: "rated" | "party";
  readonly moment: keyof typeof MOMENTS;
  /** The range of the wait between a player's seeing that moment and the kill. */
  readonly afterMs: readonly [number, number];
  /** In a cluster, the process stays dead until the other has taken the room. */
  readonly staysDead?: true;
}

/** Each also hits the process's other rooms, wherever they are. A save has several steps, so four kills sweep it. */
const KILLS: readonly Kill[] = [
  { room: "rated", moment: "waiting", afterMs: [0, 150] },
  { room: "rated", moment: "countdown", afterMs: [0, 150] },
  { room: "rated", moment: "mid-blow", afterMs: [0, 150], staysDead: true },
  { room: "rated", moment: "between rounds", afterMs: [0, 150] },
  { room: "rated", moment: "while saving", afterMs: [0, 3], staysDead: true },
  { room: "rated", moment: "while saving", afterMs: [3, 6] },
  { room: "rated", moment: "while saving", afterMs: [6, 9] },
  { room: "rated", moment: "while saving", afterMs: [9, 12] },
  { room: "party", moment: "mid-blow", afterMs: [0, 150] },
  { room: "party", moment: "at the result", afterMs: [0, 150], staysDead: true },
];

/** Longer than a query may take (10 s), and than a seat is reserved or a request may take (15 s). */
const LONG_STALL_MS = 16_000;
/** These are 20 to 30 s by default. Shortened, they too would run out during the long stall, if it counted. */
const SHORT_DEADLINES = ["--reconnect-seconds=10", "--ready-seconds=10", "--unattended-seconds=10"];

const folder = mkdtempSync(join(tmpdir(), "necking-crash-"));
const build = otherBuild(BRISK);
const command = build.bundle();
let postgres: Postgres;

beforeAll(async () => {
  postgres = await startPostgres();
  return async () => {
    await postgres.stop();
    build.remove();
    rmSync(folder, { recursive: true });
  };
});

async function startCluster({ onTestFinished }: TestContext, ...processes: [TestServerOptions, TestServerOptions]) {
  const [redisPort, databaseUrl] = [await freePort(), await postgres.createDatabase()];
  const redis = await startRedis(redisPort, folder);
  onTestFinished(() => redis.stop());
  const servers: TestServer[] = [];
  for (const options of processes) {
    const port = await freePort();
    const shared = { NECKING_REDIS_URL: `redis://127.0.0.1:${redisPort}`, NECKING_DATABASE_URL: databaseUrl };
    const env = { ...shared, NECKING_PORT: String(port), NECKING_PUBLIC_ADDRESS: `127.0.0.1:${port}` };
    servers.push(await startTestServer({ ...options, env }));
  }
  for (const server of servers) onTestFinished(() => server.stop());
  return { servers: servers as [TestServer, TestServer], databaseUrl };
}

function holderOf({ ticket }: Regular, servers: readonly TestServer[]): TestServer {
  return servers.find(({ port }) => ticket.reservation.publicAddress === `127.0.0.1:${port}`) ?? servers[0]!;
}

/** Three pairs queue for one rated match after another, and a party of three plays on, with a spectator. */
async function playAnEvening(servers: readonly TestServer[]) {
  const random = seeded(SEED);
  const everyone: Regular[] = [];
  let watcher: ((regular: Regular) => void) | undefined;
  let lastTurn: Promise<unknown> = Promise.resolve();
  let isLate = false;
  /** A kill must not swallow a ticket, whose owner the test would not know. */
  function inTurn<Result>(work: () => Promise<Result>) {
    const turn = lastTurn.then(work);
    lastTurn = turn;
    return turn;
  }
  async function enter(path: string, body: object, server = servers[everyone.length % servers.length]!) {
    const regular = new Regular(servers, await accepted(server.post(path, body)));
    regular.onState = () => watcher?.(regular);
    everyone.push(regular);
    return regular;
  }
  async function until(isReached: () => unknown) {
    const faults = () => everyone.flatMap((regular) => regular.faults);
    await eventually(() => {
      if (!isReached() && faults().length === 0) throw new Error(`It never came to ${String(isReached)}`);
    }, 580_000);
    if (faults().length > 0) throw new Error(faults().join("; "));
  }

  const partyId = await openMatch(servers[0]!, { party: true });
  for (const role of ["fighter", "fighter", "fighter", "spectator"])
    await enter(`api/matches/${partyId}/join`, { role });
  const party = [...everyone];

  let queue = Promise.resolve<Regular[]>([]);
  const queuePair = async () => {
    const first = await inTurn(() => enter("api/quick-match", {}));
    await delay(300);
    // Quick match offers only a waiter who is connected. If its process is too busy to say so, one is moved later.
    return inTurn(async () => {
      await until(() => first.isConnected);
      const pair = [first, await enter("api/quick-match", {}, holderOf(first, servers))];
      await until(() => pair[1]!.ticket.matchId === first.ticket.matchId);
      return pair;
    });
  };
  const pairs: Regular[][] = [];
  async function playAtATable() {
    while (!isLate) {
      const pair = await (queue = queue.then(queuePair));
      pairs.push(pair);
      await until(() => pair.every(({ state, saved }) => saved && state?.phase === "finished"));
      for (const regular of pair) regular.leave();
    }
  }

  async function killAgainAndAgain() {
    const due = new Set(KILLS);
    while (due.size > 0) {
      // Whichever moment comes first, so that no match is played just to reach the next.
      const [kill, seen] = await new Promise<[Kill, Regular]>((resolve) => {
        watcher = (regular) => {
          const kind = party.includes(regular) ? "party" : "rated";
          const reached = [...due].find(({ room, moment }) => room === kind && MOMENTS[moment](regular));
          if (reached) resolve([reached, regular]);
        };
      });
      due.delete(kill);
      const { afterMs, staysDead } = kill;
      await delay(afterMs[0] + nextUnit(random) * (afterMs[1] - afterMs[0]));
      await inTurn(async () => {
        const victim = holderOf(seen, servers);
        victim.signal("SIGKILL");
        await victim.exited;
        if (staysDead && servers.length > 1) {
          await until(() => seen.hasLeft || (seen.isConnected && holderOf(seen, servers) !== victim));
        }
        await victim.restart();
      });
    }
    isLate = true;
  }

  async function endTheParty() {
    await until(() => party.every(({ isConnected }) => isConnected));
    for (const member of party.slice(0, 3)) member.sitOut();
    await until(
      () => party[3]!.state.phase === "waiting" && party[3]!.state.members.every(({ sittingOut }: Json) => sittingOut),
    );
  }

  await Promise.all([killAgainAndAgain().then(endTheParty), playAtATable(), playAtATable(), playAtATable()]);
  return { everyone, pairs, party: party[3]!.state.toJSON(), partyId };
}

async function verifyReplays(files: readonly Uint8Array[]): Promise<string[]> {
  const paths = files.map((file) => {
    const path = join(mkdtempSync(join(folder, "replay-")), "match.necking");
    writeFileSync(path, file);
    return path;
  });
  const script = `import { verifyReplayFile } from "./server/main/commands/replay-verify.ts";
    for (const path of process.argv.slice(1)) console.log(await verifyReplayFile(path).catch(String));`;
  const args = ["--input-type=module", "-e", script, ...paths];
  return (await promisify(execFile)(process.execPath, args, { cwd: build.root })).stdout.trim().split("\n");
}

test.concurrent.for(["SQLite", "a cluster"])(
  `${KILLS.length} kills on %s lose, double and misrate no match`,
  async (kind, context) => {
    const { expect, onTestFinished } = context;
    const options = { command };
    const { servers, databaseUrl } =
      kind === "SQLite"
        ? { servers: [await startTestServer(options)], databaseUrl: undefined }
        : await startCluster(context, options, options);
    if (!databaseUrl) onTestFinished(() => servers[0].stop());
    const db = await openDatabase(servers[0].dataDir, databaseUrl);
    onTestFinished(() => db.destroy());
    const { everyone, pairs, party, partyId } = await playAnEvening(servers);
    for (const regular of everyone) regular.leave();
    expect(everyone.flatMap(({ faults }) => faults)).toEqual([]);
    // Half a second and a write. The median, since a busy disk may hold one write up for longer.
    const lostTicks = everyone.flatMap((regular) => regular.lostTicks).sort((a, b) => a - b);
    expect(lostTicks[lostTicks.length >> 1]).toBeLessThan(1.5 * TICKS_PER_SECOND);

    const results = await db.selectFrom("results").selectAll().execute();
    const rated = results.filter(({ match_id }) => match_id !== partyId);
    expect(rated.map(({ match_id }) => match_id).sort()).toEqual(pairs.map(([first]) => first!.ticket.matchId).sort());
    for (const { ticket, state, saved } of pairs.flat()) {
      const result = rated.find(({ match_id }) => match_id === ticket.matchId)!;
      const { won } = state.giraffes[ticket.seat!];
      const isIdle =
        state.ending === "draw" && state.giraffes.toJSON().every(({ tally }: Json) => tally.blows + tally.blocks === 0);
      expect(saved!.unrated).toBe(isIdle ? "idle" : undefined);
      const rating = isIdle ? 1000 : saved!.ratings[ticket.seat!]!.after;
      expect([result.id, result.ending, JSON.parse(result.seats)[ticket.seat!].won]).toEqual([
        saved!.replayId,
        state.ending,
        won,
      ]);
      const profile = await accepted(servers[0].post("api/profile", { guest: ticket.guest }));
      expect(profile).toMatchObject({ matches: Number(!isIdle), wins: Number(won), rating });
    }
    expect(rated.some(({ ratings }) => ratings !== "[]")).toBe(true);
    const evening = results.filter(({ match_id }) => match_id === partyId).flatMap(({ seats }) => JSON.parse(seats));
    for (const { name, wins, played } of party.members) {
      const own = evening.filter((seat) => seat.name === name);
      expect({ name, wins, played }).toEqual({ name, wins: own.filter(({ won }) => won).length, played: own.length });
    }
    expect([party.members.length, evening.length]).toEqual([3, 2 * (party.bout - 1)]);
    const verdicts = await verifyReplays(results.map(({ replay }) => new Uint8Array(replay)));
    expect(verdicts).toEqual(results.map(() => expect.stringMatching(/^Verified .*(victory|draw)/)));
  },
);

test.concurrent(
  "a process that stalls for 5 s keeps its room, and one that stalls past every deadline gives it up",
  async (context) => {
    const { expect } = context;
    const options = { tuning: ENDLESS_MATCH };
    const { servers, databaseUrl } = await startCluster(context, { ...options, args: SHORT_DEADLINES }, options);
    const [one, two] = servers;
    const id = await openMatch(one);
    const sit = async () => new Regular([one], await accepted(one.post(`api/matches/${id}/join`)));
    const [ann, ben] = [await sit(), await sit()];
    const goesOn = async (regular: Regular) => {
      const tick = await eventually(() => regular.state.tick as number);
      await eventually(() => expect(regular.state.tick).toBeGreaterThan(tick + 10));
    };
    await goesOn(ann);

    one.signal("SIGSTOP");
    await delay(5000);
    one.signal("SIGCONT");
    await goesOn(ann);
    expect([ann.closeCodes, await two.metric("necking_matches")]).toEqual([[], 0]);

    one.signal("SIGSTOP");
    const stall = delay(LONG_STALL_MS);
    await eventually(async () => expect(await two.metric("necking_matches")).toBe(1));
    // Their old sockets stay open, so the stalled process wakes with both fighters still in its copy of the match.
    const comeBack = async ({ ticket: { seatToken } }: Regular) =>
      new Regular([two], await accepted(two.post(`api/matches/${id}/join`, { seatToken })));
    const [annAgain, benAgain] = [await comeBack(ann), await comeBack(ben)];
    await goesOn(annAgain);
    ann.send("intent", { forfeit: 1 });
    for (const stale of [ann, ben]) stale.stopReturning();
    await stall;
    one.signal("SIGCONT");

    await eventually(() => expect([ann.closeCodes, ben.closeCodes]).toEqual([[SUSPENDED_CODE], [SUSPENDED_CODE]]));
    await eventually(async () => expect(await one.metric("necking_matches")).toBe(0));
    await eventually(async () => {
      const { reservation } = await accepted(one.post(`api/matches/${id}/join`, { role: "spectator" }));
      expect(reservation.publicAddress).toBe(`127.0.0.1:${two.port}`);
    });
    await goesOn(annAgain);
    benAgain.send("intent", { forfeit: 1 });
    await eventually(() => expect(annAgain.saved).toBeDefined());
    const db = await openDatabase(one.dataDir, databaseUrl);
    const results = await db
      .selectFrom("results")
      .select("seats")
      .execute()
      .finally(() => db.destroy());
    expect(results.map(({ seats }) => JSON.parse(seats))).toMatchObject([[{ won: true }, { won: false }]]);
    expect(annAgain.closeCodes).toEqual([]);
    for (const regular of [annAgain, benAgain]) regular.leave();
  },
);
