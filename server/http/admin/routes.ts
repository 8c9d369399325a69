import { line } from "../../base/fields.ts";
import type { Log } from "../../base/log.ts";
import { Refusal } from "../../base/refusal.ts";
import { MAX_MESSAGE_LENGTH } from "../../config/config.ts";
import { parserOf } from "../requests.ts";
import type { Routes, StoreFailure } from "../route.ts";
import type { AdminHandlers } from "./handlers.ts";
import { operandsOf, VERBS, type AdminAnswer } from "../../../shared/protocol/admin.ts";

const operand = line(MAX_MESSAGE_LENGTH);

/** One route for each verb. */
export function adminRoutes(handlers: AdminHandlers, log: Log, unavailable: StoreFailure): Routes {
  const routes: Routes = {};
  for (const verb of VERBS) {
    const fields = operandsOf(verb).map(
      ({ name, isOptional }) => [name, isOptional ? operand.optional() : operand] as const,
    );
    const parse = parserOf(Object.fromEntries(fields));
    routes[`POST /api/admin/${verb}`] = async ({ body }): Promise<AdminAnswer> => {
      const answer = await handlers[verb](parse(body)).catch((error: unknown) =>
        error instanceof Refusal ? Promise.reject(error) : unavailable(error),
      );
      if (typeof answer !== "string") return { rows: answer };
      log.info({ verb }, "the host has acted");
      return { done: answer };
    };
  }
  return routes;
}
