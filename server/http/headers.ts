import { SECRET_HEADER } from "../../shared/protocol/api.ts";
import { Refusal } from "../base/refusal.ts";
import type { Config } from "../config/config.ts";
import type { Middleware } from "./route.ts";

/** What goes on every answer. */
export function securityHeaders(config: Config, sitePort: number | undefined): Map<string, string> {
  const policy = [
    "default-src 'self'",
    "script-src 'self' 'wasm-unsafe-eval'",
    // The testbed's inspector injects its style sheet.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "media-src 'self' blob:",
    "font-src 'self' data:",
    "worker-src 'self' blob:",
    // With public addresses, a match's socket may be on another host than the page.
    `connect-src 'self' data: blob:${config.publicAddress ? " ws: wss:" : ""}${sitePort ? ` http://127.0.0.1:${sitePort}` : ""}`,
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    ["frame-ancestors 'self'", ...(config.allowOrigin ?? [])].join(" "),
  ];
  return new Map([
    ["Content-Security-Policy", policy.join("; ")],
    ["X-Content-Type-Options", "nosniff"],
    // The page's address may be a private match's link.
    ["Referrer-Policy", "same-origin"],
    ["Cache-Control", "no-store"],
  ]);
}

/** Lets the sites in `--allow-origin` use the API from their pages, and throws a refusal when another tries. */
export function originCheck({ allowOrigin = [] }: Pick<Config, "allowOrigin">): Middleware {
  return ({ method, headers: { origin, host, "content-type": contentType = "" } }, response, next) => {
    if (allowOrigin.length > 0) response.setHeader("Vary", "Origin");
    if (origin === undefined) return next();
    if (allowOrigin.includes(origin) || allowOrigin.includes("*")) {
      response.setHeader("Access-Control-Allow-Origin", origin);
      response.setHeader("Access-Control-Allow-Credentials", "true");
      response.setHeader("Access-Control-Allow-Headers", `Authorization, ${SECRET_HEADER}, Content-Type`);
      response.setHeader("Access-Control-Expose-Headers", "Retry-After, Content-Disposition, Allow");
      response.setHeader("Access-Control-Max-Age", "600");
      return next();
    }
    // A proxy may rewrite Host, so a mismatch alone proves nothing. But a browser posts JSON to another site only after
    // a preflight, and hides what a GET answers.
    const isHarmless = method === "POST" ? /^application\/json/i.test(contentType) : method !== "OPTIONS";
    if (isHarmless || origin.replace(/^https?:\/\//, "") === host) return next();
    throw new Refusal("foreignOrigin", "Pages of other sites may not use this server (see --allow-origin).");
  };
}
