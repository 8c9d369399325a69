import { randomUUID } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";
import type { Redis } from "ioredis";

const HOLD_MS = 1000;
const RETRY_MS = 15;
const RELEASE_IF_OURS = "if redis.call('get', KEYS[1]) == ARGV[1] then redis.call('del', KEYS[1]) end";

/** A best-effort lock: if it cannot be had within HOLD_MS, or Redis is down, `work` runs without it. */
export async function withLock<Result>(redis: Redis, key: string, work: () => Promise<Result>): Promise<Result> {
  const token = randomUUID();
  const giveUpAtMs = performance.now() + HOLD_MS;
  const isTaken = async (): Promise<boolean> => (await redis.set(key, token, "PX", HOLD_MS, "NX")) === null;
  while ((await isTaken().catch(() => false)) && performance.now() < giveUpAtMs) await delay(RETRY_MS);
  try {
    return await work();
  } finally {
    redis.eval(RELEASE_IF_OURS, 1, key, token).catch(() => {});
  }
}
