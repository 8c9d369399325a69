import {
  authorization,
  type CreateAnswer,
  type CreateRequest,
  type JoinRequest,
  type ListedRoom,
  type RoomList,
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

/** The server's HTTP routes, which call a room a match. Each rejects with an ApiError. */
export interface Api {
  readonly serverUrl: string;
  server(): Promise<ServerInfo>;
  rooms(): Promise<RoomList>;
  room(roomId: string, mayAskPassword: boolean): Promise<ListedRoom>;
  tv(): Promise<TvAnswer>;
  exhibition(): Promise<ListedRoom>;
  create(request: CreateRequest): Promise<CreateAnswer>;
  join(roomId: string, request: JoinRequest): Promise<Ticket>;
  quickMatch(request: QuickMatchRequest): Promise<QuickMatchAnswer>;
  replays(offset: number, limit: number): Promise<ReplayList>;
  replayFile(replayId: string): Promise<Blob>;
  leaderboard(offset: number, limit: number): Promise<Leaderboard>;
  report(name: string): Promise<unknown>;
  /** Never asks for a password, since the page calls it by itself. */
  profile(guest: string): Promise<Profile>;
}

export function createApi(serverUrl: string, passwordNow: () => Password): Api {
  async function send<Answer>(
    route: string,
    body: object | undefined,
    read: (response: Response) => Promise<Answer>,
    timeoutMs: number,
    mayAsk = true,
  ): Promise<Answer> {
    const password = passwordNow();
    const headers = new Headers();
    if (body) headers.set("Content-Type", "application/json");
    if (password.text) headers.set("Authorization", authorization(password.text));
    const request = { headers, signal: AbortSignal.timeout(timeoutMs), cache: "no-cache" } as const;
    let refusal: Partial<RefusalAnswer> | null = null;
    let status: number | undefined;
    try {
      const url = new URL(`api/${route}`, serverUrl);
      const response = await fetch(url, body ? { ...request, method: "POST", body: JSON.stringify(body) } : request);
      if (response.ok) return await read(response);
      status = response.status;
      refusal = (await response.json()) as Partial<RefusalAnswer> | null;
    } catch {
      // No answer, a late one and a proxy's error page all mean the same to a player.
    }
    if (!refusal?.code || !refusal.error) throw new ApiError("unreachable", "The server does not answer.", status);
    const locked = mayAsk && (refusal.code === "passwordNeeded" || refusal.code === "wrongPassword");
    if (locked && (await password.askAgain(refusal.code === "wrongPassword")))
      return send(route, body, read, timeoutMs);
    throw new ApiError(refusal.code, refusal.error, status);
  }

  function json<Answer>(route: string, body?: object, mayAsk?: boolean): Promise<Answer> {
    return send(route, body, (response) => response.json() as Promise<Answer>, ANSWER_TIMEOUT_MS, mayAsk);
  }

  return {
    serverUrl,
    server: () => json("server"),
    rooms: () => json("matches"),
    room: (roomId, mayAsk) => json(`matches/${encodeURIComponent(roomId)}`, undefined, mayAsk),
    tv: () => json("tv"),
    exhibition: () => json("exhibition", {}),
    create: (request) => json("matches", request),
    join: (roomId, request) => json(`matches/${encodeURIComponent(roomId)}/join`, request),
    quickMatch: (request) => json("quick-match", request),
    replays: (offset, limit) => json(`replays?offset=${offset}&limit=${limit}`),
    replayFile: (replayId) =>
      send(`replays/${encodeURIComponent(replayId)}`, undefined, (response) => response.blob(), DOWNLOAD_TIMEOUT_MS),
    leaderboard: (offset, limit) => json(`leaderboard?offset=${offset}&limit=${limit}`),
    report: (name) => json("reports", { name }),
    profile: (guest) => json("profile", { guest }, false),
  };
}
