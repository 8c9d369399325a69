/** Real WebRTC channels to the real server, on loopback. */
import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { MAX_MESSAGE_BYTES, MESSAGES_AT_ONCE } from "../../../../../server/transport/message-limits.ts";
import { nextUnit, seeded } from "../../../../../shared/math/random.ts";
import { PacketSequencer } from "../../../../../shared/netcode/packet-sequencer.ts";
import { CHANNEL } from "../../../../../shared/protocol/channel.ts";
import { clampIntent } from "../../../../../shared/protocol/intent.ts";
import { FEED } from "../../../../../shared/protocol/messages.ts";
import { decodeFeedPacket, encodeIntentPacket } from "../../../../../shared/protocol/packets.ts";
import { TROUBLE_REPORT } from "../../../../../shared/protocol/trouble-report.ts";
import { ENDLESS_MATCH, eventually, join, openMatch, watch, type Player } from "../../../../support/player.ts";
import { startTestServer } from "../../../../support/server.ts";
import { offerChannel, openBareChannel, type BareChannel } from "../../../../support/web-rtc.ts";

const server = await startTestServer({ tuning: ENDLESS_MATCH });
afterAll(() => server.stop());

const KEYS = { ufrag: "abcd", password: "p".repeat(22), fingerprint: Array(32).fill("AB").join(":") };
const OFFER = { keys: KEYS, reached: { host: "127.0.0.1", port: server.port } };

async function fighter(): Promise<Player> {
  const player = await join(server, await openMatch(server, { seats: ["bot:easy", "human"] }));
  player.room.onMessage(FEED, () => undefined);
  await player.phase("fighting");
  return player;
}

async function channelOf(player: Player, extras?: object): Promise<BareChannel> {
  const bare = await openBareChannel(player, server.port, extras);
  onTestFinished(() => bare.close());
  return bare;
}

/** Puts the tongue of its own seat out, or in, by datagrams alone. */
async function expectToSteer({ room }: Player, { channel }: BareChannel, sequencer = new PacketSequencer()) {
  const isOut = () => room.state.giraffes[1].tongueLength > 0;
  const wanted = !isOut();
  await eventually(() => {
    const batch = {
      bout: 1,
      firstTick: room.state.tick + 4,
      intents: [clampIntent({ tongueReach: wanted ? 127 : 0 })],
    };
    channel.sendMessageBinary(Buffer.from(sequencer.wrap(encodeIntentPacket({ acknowledged: [], batch }))));
    expect(isOut()).toBe(wanted);
  });
}

async function udpSocket(): Promise<Socket & { heard: Buffer[] }> {
  const socket = Object.assign(createSocket("udp4"), { heard: [] as Buffer[] });
  socket.on("message", (datagram) => socket.heard.push(datagram));
  await once(socket.bind(0, "127.0.0.1"), "listening");
  onTestFinished(() => void socket.close());
  return socket;
}

const refusals = ({ notices }: Player) => notices.flatMap((it) => (it.kind === "refused" ? it.error : []));
const untilNoChannels = () => eventually(async () => expect(await server.metric("necking_datagram_channels")).toBe(0));

test("stray datagrams get no answer and no line in the log, and the match goes on by its channel", async () => {
  const stranger = await udpSocket();
  const random = seeded(3);
  const stun = Buffer.from("000100082112a442", "hex");
  async function sendStrays() {
    for (let sent = 0; sent < 150; sent++) {
      const datagram = Buffer.from(Array.from({ length: 1400 * nextUnit(random) ** 3 }, () => 256 * nextUnit(random)));
      // A third begin like STUN and a third like DTLS, to get past the first check.
      if (sent % 3 === 1) stun.copy(datagram);
      if (sent % 3 === 2) Buffer.from("17fefd", "hex").copy(datagram);
      const bytes = sent % 6 === 1 ? datagram.subarray(0, 28) : datagram;
      await new Promise((resume) => stranger.send(bytes, server.port, "127.0.0.1", resume));
    }
  }
  const lines = server.logs.length;
  await sendStrays();
  const player = await fighter();
  const bare = await channelOf(player);
  await sendStrays();
  await expectToSteer(player, bare);
  expect(stranger.heard).toEqual([]);
  expect(server.logs.slice(lines).filter(({ level }) => level !== "info")).toEqual([]);
});

test("a channel steers its own seat, is answered with feeds, is counted, and ends with its socket", async () => {
  const player = await fighter();
  const bare = await channelOf(player);
  await expectToSteer(player, bare);
  const feed = decodeFeedPacket(new PacketSequencer().unwrap(bare.received[0]!)!);
  expect(feed).toMatchObject({ bout: 1, arrival: { earlyMs: expect.any(Number) }, runs: [[], []] });
  for (const series of ['bytes_total{direction="in"}', 'bytes_total{direction="out"}', "channels"]) {
    expect(await server.metric(`necking_datagram_${series}`), series).toBeGreaterThan(0);
  }
  for (const timing of ["onTime", "missed"]) {
    expect(await server.metric(`necking_intent_ticks_total{timing="${timing}"}`), timing).toBeGreaterThan(0);
  }
  await player.drop();
  await bare.closed;
  await untilNoChannels();
});

test("a second channel replaces the first, and a page that takes the seat over ends that", async () => {
  const player = await fighter();
  const first = await channelOf(player);
  const second = await channelOf(player);
  await first.closed;
  await expectToSteer(player, second);
  await join(server, player.ticket.matchId, { seatToken: player.ticket.seatToken });
  await second.closed;
  await untilNoChannels();
});

test("the server sends nothing to an address that an offer names, and names no address but the client's own", async () => {
  const bystander = await udpSocket();
  const { port } = bystander.address();
  const candidate = `a=candidate:1 1 udp 2130706431 127.0.0.1 ${port} typ host`;
  const player = await fighter();
  const extras = { reached: { host: "127.0.0.1", port }, sdp: candidate, endpoints: [{ host: "127.0.0.1", port }] };
  const answer = await offerChannel(player, { ...OFFER, ...extras });
  expect(answer).toEqual({
    to: KEYS.ufrag,
    keys: { ufrag: expect.any(String), password: expect.any(String), fingerprint: expect.any(String) },
    endpoints: [port, server.port].map((it) => ({ host: "127.0.0.1", port: it })),
  });
  const { tick } = player.room.state;
  await eventually(() => expect(player.room.state.tick).toBeGreaterThan(tick + 20));
  player.room.send(CHANNEL, { ...OFFER, keys: { ...KEYS, password: `${KEYS.password}\r\n${candidate}` } });
  await eventually(() => expect(refusals(player)).toEqual([expect.stringMatching(/"keys.password" must be/)]));
  expect(bystander.heard).toEqual([]);
});

test("a spectator gets no channel, nor does a client that came through a proxy to a server on loopback", async () => {
  const player = await fighter();
  const spectator = await watch(server, player.ticket.matchId);
  spectator.room.send(CHANNEL, OFFER);
  await eventually(() => expect(refusals(spectator)).toEqual([expect.stringMatching(/only a fighter/)]));
  const answer = await offerChannel(player, { ...OFFER, reached: { host: "play.example.org", port: 443 } });
  expect(answer).toEqual({ to: KEYS.ufrag, endpoints: [] });
});

test("offers are limited, and each frees the channel before it", async () => {
  await untilNoChannels();
  const player = await fighter();
  player.room.onMessage(CHANNEL, () => undefined);
  for (let sent = 0; sent < 12; sent++) player.room.send(CHANNEL, OFFER);
  await eventually(() => expect(refusals(player).at(-1)).toMatch(/may send 8, and then one in 5 s/));
  expect(await server.metric("necking_datagram_channels")).toBe(1);
});

test("a malformed datagram is refused by name, and the channel goes on", async () => {
  const player = await fighter();
  const bare = await channelOf(player);
  const sequencer = new PacketSequencer();
  bare.channel.sendMessage("hello");
  bare.channel.sendMessageBinary(Buffer.of(0x80));
  bare.channel.sendMessageBinary(Buffer.from(sequencer.wrap(Uint8Array.of(9))));
  const causes = [/bytes, not text/, /cut short/, /4 seats at most, not 9/].map((it) => expect.stringMatching(it));
  await eventually(() => expect(refusals(player)).toEqual(causes));
  await expectToSteer(player, bare, sequencer);
});

test.for([
  ["messageTooLarge", MAX_MESSAGE_BYTES + 1, 1],
  ["messageTooLarge", 20_000, 1],
  ["messageRate", 2, 3 * MESSAGES_AT_ONCE],
] as const)("a channel has the socket's limits: %s for %i bytes, %i times", async ([cause, size, count]) => {
  const series = `necking_refusals_total{cause="${cause}"}`;
  const before = await server.metric(series);
  const player = await fighter();
  const { channel } = await channelOf(player);
  try {
    for (let sent = 0; sent < count; sent++) channel.sendMessageBinary(Buffer.alloc(size));
  } catch {
    // The server has closed it already.
  }
  expect(await player.closed).toBe(4103);
  expect(await server.metric(series)).toBe(before + 1);
});

test("a client that opens a further channel on the same connection loses both", async () => {
  const bare = await channelOf(await fighter());
  const further = bare.peer.createDataChannel("further");
  further.onClosed(() => further);
  await bare.closed;
  await untilNoChannels();
});

test("a fighter's reports are counted by kind, and a kind that does not exist makes no series", async () => {
  const player = await fighter();
  for (const kind of ["desync", "channelLost", "desync", 'x"} 1']) player.room.send(TROUBLE_REPORT, kind);
  await eventually(() => expect(refusals(player)).toEqual([expect.stringMatching(/must be one of desync, /)]));
  expect(await server.metric('necking_client_troubles_total{kind="desync"}')).toBe(2);
  expect(await server.metric("necking_client_troubles_total")).toBe(3);
});

const WITHOUT_PACKAGE = `data:text/javascript,${encodeURIComponent(`
  import { registerHooks } from "node:module";
  registerHooks({ resolve: (name, context, next) => next(name.replace("node-datachannel", "not-installed"), context) });
`)}`;

test("without the optional package, the server says so, offers no channel and runs the game", async () => {
  const plain = await startTestServer({ env: { NODE_OPTIONS: `--import=${WITHOUT_PACKAGE}` } });
  onTestFinished(() => plain.stop());
  const player = await join(plain, await openMatch(plain, { seats: ["human", "bot:easy"] }));
  expect(await offerChannel(player, OFFER)).toEqual({ to: KEYS.ufrag, endpoints: [] });
  await player.phase("countdown", "fighting");
  expect(plain.logs.map(({ msg }) => msg)).toContainEqual(expect.stringMatching(/node-datachannel did not load/));
});

test("with a channel open, the server still stops cleanly", async () => {
  await channelOf(await fighter());
  server.signal("SIGINT");
  expect(await server.exited).toBe(0);
});
