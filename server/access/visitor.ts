import type { Store } from "../store/store.ts";

/** Who is behind a request or a connection, in the words by which a host names them. It holds no secret and no real address. */
export interface Visitor {
  readonly address: `address:${string}`;
  readonly guest?: `guest:${string}` | undefined;
}

export function visitorOf(
  store: Pick<Store, "pseudonymOf" | "identifyGuest">,
  address: string,
  secret?: string | null,
): Visitor {
  const id = secret ? store.identifyGuest(secret) : undefined;
  return { address: `address:${store.pseudonymOf(address)}`, guest: id === undefined ? undefined : `guest:${id}` };
}
