import type { IncomingMessage, ServerResponse } from "node:http";
import type { Refusal } from "../base/refusal.ts";

/** A step of Express's router. It gets Node's own request and response, without the additions of an Express app. */
export type Middleware = (request: IncomingMessage, response: ServerResponse, next: () => void) => void | Promise<void>;

export interface ApiCall {
  readonly request: IncomingMessage;
  /** For headers. The route's result is the body. */
  readonly response: ServerResponse;
  /** The path's `:id`. */
  readonly id: string;
  readonly query: Readonly<Record<string, string>>;
  readonly body: unknown;
  readonly address: string;
  /** On a join: the address has guessed too many passwords. The route throws this unless a seat's token is good. */
  readonly lockOut: Refusal | undefined;
}

/** Gives bytes, a stream or a value for JSON, or throws a `Refusal`. */
export type ApiRoute = (call: ApiCall) => object | Promise<object>;

/** By method and Express path. */
export type Routes = Record<`${"GET" | "POST"} /${string}`, ApiRoute>;

/** Reports a failed query, and throws the refusal for it. */
export type StoreFailure = (error: unknown) => never;
