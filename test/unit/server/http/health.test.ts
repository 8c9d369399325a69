import { expect, test } from "vitest";
import { RecentCount } from "../../../../server/base/recent-count.ts";
import { healthOf, type HealthReadings } from "../../../../server/http/health.ts";

const store = { fault: undefined, unsaved: 0, lost: 0, disk: { freeBytes: 9e9, sizeBytes: 2e10 } };
const WELL: HealthReadings = {
  ticks: { good: 3590, bad: 10 },
  load: 0.2,
  isFull: false,
  store,
  udp: { port: 2567 },
  channels: { good: 3, bad: 9 },
  reachesRedis: true,
  isDraining: false,
};
const withDisk = (freeBytes: number, sizeBytes: number) => ({ store: { ...store, disk: { freeBytes, sizeBytes } } });

test.for<[string, Partial<HealthReadings>]>([
  ["a busy server", {}],
  ["one that has just started", { ticks: { good: 5, bad: 20 }, channels: { good: 0, bad: 1 } }],
  ["one with datagrams turned off", { udp: { fault: undefined } }],
  ["one on a small volume that is nearly empty", withDisk(4e8, 5e8)],
])("all is well with %s", ([, changes]) => {
  expect(healthOf({ ...WELL, ...changes }).filter(({ state, remedy }) => state !== "ok" || remedy)).toEqual([]);
});

test.for<[string, string, Partial<HealthReadings>, RegExp]>([
  ["ticks", "fault", { ticks: { good: 360, bad: 3240 }, load: 0.9 }, /^90% .* late.*--max-load/],
  ["ticks", "warning", { ticks: { good: 900, bad: 100 } }, /^10% .* other programs/],
  ["load", "warning", { isFull: true }, /refuses new matches/],
  ["load", "warning", { isDraining: true }, /shutting down/],
  ["store", "fault", { store: { ...store, fault: "it is read-only", unsaved: 2 } }, /read-only.* 2\./],
  ["store", "fault", { store: { ...store, lost: 1 } }, /lost: 1/],
  ["disk", "warning", withDisk(5e8, 2e10), /only 500 MB/],
  ["disk", "fault", withDisk(5e7, 2e10), /only 50 MB/],
  ["datagrams", "warning", { channels: { good: 0, bad: 2 } }, /UDP port 2567 through the firewall/],
  ["datagrams", "warning", { udp: { fault: "The port is in use" } }, /are off.* in use\./],
  ["cluster", "fault", { reachesRedis: false }, /cut off/],
])("the verdict is the worst check's, with its remedy: %s, %s", ([check, state, changes, words]) => {
  const [worst, next] = healthOf({ ...WELL, ...changes });
  expect([worst!.check, worst!.state, next!.state]).toEqual([check, state, "ok"]);
  expect(`${worst!.finding} ${worst!.remedy}`).toMatch(words);
});

test("what is counted is forgotten after its span", () => {
  const count = new RecentCount(60_000);
  count.add("bad", 5, 1000);
  count.add("good", 1, 35_000);
  const readings = [55_000, 65_000, 95_000].map((nowMs) => count.read(nowMs));
  expect(readings).toEqual([
    { good: 1, bad: 5 },
    { good: 1, bad: 0 },
    { good: 0, bad: 0 },
  ]);
});
