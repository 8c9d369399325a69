import { createHash, timingSafeEqual } from "node:crypto";
import { unescape } from "node:querystring";
import { Refusal } from "./refusal.ts";
import { RateLimit } from "../limits/rate-limit.ts";

const GUESSES_A_MINUTE = 20;

export class PasswordGate {
  readonly #digest: Buffer | undefined;
  readonly #guesses = new RateLimit(GUESSES_A_MINUTE, "wrong passwords");

  constructor(password: string | undefined) {
    this.#digest = password === undefined ? undefined : digestOf(password);
  }

  /** Throws a refusal unless the server is open or the `Authorization` header holds its password. */
  check(header: string | undefined, address: string): void {
    const digest = this.#digest;
    if (!digest) return;
    const offered = /^Bearer +(.+)$/i.exec(header ?? "")?.[1];
    if (!offered) throw new Refusal("passwordNeeded", "This server needs a password.");
    // Before comparing, or a guesser who is over the limit would still learn which guess was right.
    this.#guesses.check(address);
    if ([offered, unescape(offered)].some((text) => timingSafeEqual(digestOf(text), digest))) return;
    this.#guesses.spend(address);
    throw new Refusal("wrongPassword", "That is not this server's password.");
  }
}

function digestOf(password: string): Buffer {
  return createHash("sha256").update(password.normalize()).digest();
}
