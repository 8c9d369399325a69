import { adminTokenCheck, passwordCheck } from "../access/password.ts";
import { Refusal } from "../base/refusal.ts";
import type { Config } from "../config/config.ts";

/** These routes want the admin token in place of the server's password. */
export const ADMIN_PREFIX = "/api/admin/";
/** Every other route wants the server's password. A reconnection token is proof enough of an earlier admission. */
const OPEN_PATHS = new Set(["/healthz", "/api/server", "/matchmake/reconnect/:id"]);
/** A classmate's wrong passwords must not cost a fighter the seat. */
const RETURN_PATH = "/api/matches/:id/join";

/** Throws a refusal unless the secret in `header` opens the route at `path`. Gives a join's `lockOut`. */
type Authorise = (path: string, header: string | undefined, address: string) => Refusal | undefined;

export function authoriser({ password, adminToken }: Pick<Config, "password" | "adminToken">): Authorise {
  const checkPassword = passwordCheck(password);
  // There are admin routes only if there is a token.
  const checkAdminToken = adminTokenCheck(adminToken ?? "");
  return (path, header, address) => {
    try {
      if (path.startsWith(ADMIN_PREFIX)) checkAdminToken(header, address);
      else if (!OPEN_PATHS.has(path)) checkPassword(header, address);
      return undefined;
    } catch (error) {
      if (path === RETURN_PATH && error instanceof Refusal && error.code === "rateLimited") return error;
      throw error;
    }
  };
}
