import { RedisPresence } from "@colyseus/redis-presence";

type Listener = (...args: unknown[]) => void;

/**
 * Redis presence whose commands do not fail during an outage, which Colyseus does not expect. Nothing is lost by that:
 * subscriptions are renewed on reconnecting, and a call whose message is dropped times out.
 */
export class OutageProofPresence extends RedisPresence {
  async connect(): Promise<void> {
    await this.sub.connect();
  }

  /** A subscriber only listens, so nothing else would show that its connection has died. */
  async ping(): Promise<void> {
    await this.sub.ping();
  }

  /** On a new connection. */
  resubscribe(): void {
    this.sub.disconnect(true);
  }

  override subscribe(topic: string, listener: Listener): Promise<this> {
    return super.subscribe(topic, listener).catch(() => this);
  }

  override unsubscribe(topic: string, listener?: Listener): Promise<this> {
    return super.unsubscribe(topic, listener).catch(() => this);
  }

  override publish(topic: string, data: unknown): Promise<void> {
    return super.publish(topic, data).catch(() => {});
  }

  /** Colyseus calls this only to record each process's load, which nothing here reads and nothing would clean up. */
  override hset(): Promise<boolean> {
    return Promise.resolve(true);
  }

  override shutdown(): void {
    this.sub.disconnect();
    this.pub.disconnect();
  }
}
