import { createHash, timingSafeEqual } from "node:crypto";
import { unescape } from "node:querystring";
import { Refusal } from "./refusal.ts";
import { RateLimit } from "../limits/rate-limit.ts";

const GUESSES_A_MINUTE = 20;

/** Makes a check that throws a refusal unless the server is open, or the `Authorization` header holds its password. */
export function passwordCheck(password: string | undefined): (header: string | undefined, address: string) => void {
  const digest = password === undefined ? undefined : digestOf(password);
  const guesses = new RateLimit(GUESSES_A_MINUTE, "wrong passwords");
  return (header, address) => {
    if (!digest) return;
    const offered = /^Bearer +(.+)$/i.exec(header ?? "")?.[1];
    if (!offered) throw new Refusal("passwordNeeded", "This server needs a password.");
    // Before comparing, or a guesser who is over the limit would still learn which guess was right.
    guesses.check(address);
    if ([offered, unescape(offered)].some((text) => timingSafeEqual(digestOf(text), digest))) return;
    guesses.spend(address);
    throw new Refusal("wrongPassword", "That is not this server's password.");
  };
}

function digestOf(password: string): Buffer {
  return createHash("sha256").update(password.normalize()).digest();
}
