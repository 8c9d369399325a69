import { createHash, timingSafeEqual } from "node:crypto";
import { unescape } from "node:querystring";
import { Refusal } from "../base/refusal.ts";
import { RateLimit } from "./rate-limit.ts";

const GUESSES_A_MINUTE = 20;
const ADMIN_GUESSES_A_MINUTE = 5;

/** Throws a refusal unless the `Authorization` header will do. */
type SecretCheck = (header: string | undefined, address: string) => void;

/** With no password, the server is open. */
export function passwordCheck(password: string | undefined): SecretCheck {
  if (password === undefined) return () => {};
  return secretCheck(password, new RateLimit(GUESSES_A_MINUTE, "wrong passwords"), (isMissing) =>
    isMissing
      ? new Refusal("passwordNeeded", "This server needs a password.")
      : new Refusal("wrongPassword", "That is not this server's password."),
  );
}

export function adminTokenCheck(token: string): SecretCheck {
  const guesses = new RateLimit(ADMIN_GUESSES_A_MINUTE, "wrong admin tokens");
  return secretCheck(token, guesses, () => new Refusal("wrongAdminToken", "That is not this server's admin token."));
}

function secretCheck(secret: string, guesses: RateLimit, refusal: (isMissing: boolean) => Refusal): SecretCheck {
  const digest = digestOf(secret);
  return (header, address) => {
    const offered = /^Bearer +(.+)$/i.exec(header ?? "")?.[1];
    if (!offered) throw refusal(true);
    // Before comparing, or a guesser who is over the limit would still learn which guess was right.
    guesses.check(address);
    if ([offered, unescape(offered)].some((text) => timingSafeEqual(digestOf(text), digest))) return;
    guesses.spend(address);
    throw refusal(false);
  };
}

function digestOf(password: string): Buffer {
  return createHash("sha256").update(password.normalize()).digest();
}
