import {
  secretHeader,
  type CreateAnswer,
  type CreateRequest,
  type JoinRequest,
  type ListedRoom,
  type RoomList,
  type NameAnswer,
  type Queue,
  type QuickMatchAnswer,
  type QuickMatchRequest,
  type RefusalAnswer,
  type RefusalCode,
  type ServerInfo,
  type Ticket,
} from "../../shared/protocol/api.ts";
import type { Leaderboard, Profile, ReplayList } from "../../shared/protocol/records.ts";
import type { TvAnswer } from "../../shared/protocol/tv.ts";

const ANSWER_TIMEOUT_MS = 15_000;
const LOCAL_TIMEOUT_MS = 5000;
const DOWNLOAD_TIMEOUT_MS = 120_000;

export class ApiError extends Error {
  /** `unreachable` when the server did not answer, or a proxy answered instead. */
  readonly code: RefusalCode | "unreachable";
  /** The HTTP status; undefined when nothing answered. */
  readonly status: number | undefined;

  constructor(code: ApiError["code"], message: string, status?: number) {
    super(message);
    this.code = code;
    this.status = status;
  }
}

export function isRefusal(error: unknown, code: RefusalCode): boolean {
  return error instanceof ApiError && error.code === code;
}

/** The server's password, as of the start of one request. */
export interface Password {
  /** Empty if none has been entered. */
  readonly text: string;
  /** Asks the player for another. False if they give none. */
  askAgain(lastWasWrong: boolean): Promise<boolean>;
}

/** Where this browser keeps its guest's secret. */
interface GuestStore {
  read(): { readonly guest?: string | undefined };
  change(changes: { guest: string }): void;
}

/** The server's HTTP routes, which call a room a match. Each rejects with an ApiError. */
export class Api {
  readonly serverUrl: string;
  readonly #passwordNow: () => Password;
  /** The player has typed a password that the server has not taken yet. */
  #isPasswordNew = false;
  readonly #guests: GuestStore;

  constructor(serverUrl: string, passwordNow: () => Password, guests: GuestStore) {
    this.#guests = guests;
    this.serverUrl = serverUrl;
    this.#passwordNow = passwordNow;
  }

  server = async (): Promise<ServerInfo> => {
    const info = await this.#send<ServerInfo>("server");
    if (!info.sitePort) return info;
    // Through a tunnel that port is out of reach, and links keep the page's address.
    const local = await fetch(`http://127.0.0.1:${info.sitePort}/`, { signal: AbortSignal.timeout(LOCAL_TIMEOUT_MS) })
      .then((response) => response.json() as Promise<Pick<ServerInfo, "site">>)
      .catch(() => undefined);
    return { ...info, site: local?.site };
  };
  rooms = (): Promise<RoomList> => this.#send("matches");
  room = (id: string, mayAsk: boolean): Promise<ListedRoom> =>
    this.#send(`matches/${encodeURIComponent(id)}`, { mayAsk });
  /** Never asks for a password, since the page calls it by itself. */
  queue = (): Promise<Queue> => this.#send("queue", { mayAsk: false });
  tv = (): Promise<TvAnswer> => this.#asGuest("tv");
  exhibition = (): Promise<ListedRoom> => this.#asGuest("exhibition");
  create = (body: CreateRequest): Promise<CreateAnswer> => this.#asGuest("matches", body);
  join = (id: string, body: JoinRequest): Promise<Ticket> =>
    this.#asGuest(`matches/${encodeURIComponent(id)}/join`, body);
  quickMatch = (body: QuickMatchRequest): Promise<QuickMatchAnswer> => this.#asGuest("quick-match", body);
  replays = (offset: number, limit: number): Promise<ReplayList> =>
    this.#send(`replays?offset=${offset}&limit=${limit}`);
  replayFile = (id: string): Promise<Blob> => this.#send(`replays/${encodeURIComponent(id)}`, { isFile: true });
  leaderboard = (offset: number, limit: number): Promise<Leaderboard> =>
    this.#send(`leaderboard?offset=${offset}&limit=${limit}`);
  report = (name: string): Promise<unknown> => this.#asGuest("reports", { name });
  /** These two never ask for a password, since the page calls them by itself. */
  checkName = (name: string): Promise<NameAnswer> => this.#send("names", { body: { name }, mayAsk: false });
  profile = (guest: string): Promise<Profile> => this.#send("profile", { body: { guest }, mayAsk: false });

  /** A host bans one person by their guest, so all that a ban covers goes with its secret. */
  async #asGuest<Answer>(route: string, fields: object = {}): Promise<Answer> {
    const body = { ...fields, guest: this.#guests.read().guest };
    const answer = await this.#send<Answer & { guest?: string }>(route, { body });
    if (answer.guest) this.#guests.change({ guest: answer.guest });
    return answer;
  }

  async #send<Answer>(route: string, call: ApiRequest & { mayAsk?: boolean } = {}): Promise<Answer> {
    const password = this.#passwordNow();
    try {
      const answer = await requestApi<Answer>(new URL(`api/${route}`, this.serverUrl), password.text, call);
      if (route !== "server") this.#isPasswordNew = false;
      return answer;
    } catch (error) {
      const isLocked = isRefusal(error, "passwordNeeded") || isRefusal(error, "wrongPassword");
      // A password that was stored on an earlier visit is not the player's mistake.
      if (!isLocked || call.mayAsk === false || !(await password.askAgain(this.#isPasswordNew))) throw error;
      this.#isPasswordNew = true;
      return this.#send(route, call);
    }
  }
}

export interface ApiRequest {
  readonly body?: object;
  readonly isFile?: true;
  readonly timeoutMs?: number;
}

export async function requestApi<Answer>(url: URL, secret: string, call: ApiRequest): Promise<Answer> {
  const { body, isFile, timeoutMs = isFile ? DOWNLOAD_TIMEOUT_MS : ANSWER_TIMEOUT_MS } = call;
  const headers = new Headers(secretHeader(secret));
  if (body) headers.set("Content-Type", "application/json");
  const signal = AbortSignal.timeout(timeoutMs);
  const request = { headers, signal, cache: "no-cache" } as const;
  let refusal: Partial<RefusalAnswer> | null = null;
  let status: number | undefined;
  try {
    const response = await fetch(url, body ? { ...request, method: "POST", body: JSON.stringify(body) } : request);
    if (response.ok) return (await (isFile ? response.blob() : response.json())) as Answer;
    status = response.status;
    refusal = (await response.json()) as Partial<RefusalAnswer> | null;
  } catch {
    // No answer, a late one and a proxy's error page all mean the same to a player.
  }
  if (!refusal?.code || !refusal.error) throw new ApiError("unreachable", "The server does not answer.", status);
  throw new ApiError(refusal.code, refusal.error, status);
}
