import { TokenBucket } from "../base/token-bucket.ts";

/** These hold for a WebSocket, and again for the datagram channel beside it. */
export const MAX_MESSAGE_BYTES = 1024;
/** Four times what a client needs, and twenty seconds of that at once after a stall. */
export const MESSAGES_A_SECOND = 240;
export const MESSAGES_AT_ONCE = 1200;

export function messageBucket(): TokenBucket {
  return new TokenBucket(MESSAGES_AT_ONCE, MESSAGES_A_SECOND, performance.now());
}
