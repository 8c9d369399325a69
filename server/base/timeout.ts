import pTimeout from "p-timeout";

/** Undefined if `work` takes longer than `ms`. It goes on all the same. */
export function within<Result>(ms: number, work: Promise<Result>): Promise<Result | undefined> {
  return pTimeout(work, { milliseconds: ms, message: false });
}
