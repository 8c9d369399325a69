import type { RequestListener } from "node:http";
import type { Socket } from "node:net";

/** Browsers and proxies send none ahead, and load tools a few. */
const MOST_WAITING = 100;

/**
 * Holds a request back until the answers before it on its connection have been taken. Node would have them all made at
 * once, and keep them in memory for a client that never reads.
 */
export function oneAtATime(answer: RequestListener): RequestListener {
  const waiting = new WeakMap<Socket, number>();
  const count = (socket: Socket, change: number): number =>
    waiting.set(socket, (waiting.get(socket) ?? 0) + change).get(socket)!;
  return (request, response) => {
    const { socket } = request;
    if (response.socket) return answer(request, response);
    if (count(socket, 1) > MOST_WAITING) return void socket.destroy();
    response.once("socket", () => {
      count(socket, -1);
      // Node is still finishing the answer before.
      setImmediate(answer, request, response);
    });
  };
}
