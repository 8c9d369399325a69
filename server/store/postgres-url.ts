/** Reads a PostgreSQL URL as `psql` does, where `pg` would not. */
import { userInfo } from "node:os";
import tls from "node:tls";
import type { ClientConfig } from "pg";
import { parse } from "pg-connection-string";
import { isCertificateFault } from "../base/certificate-fault.ts";

const SSL_MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full", "no-verify"];

/** The settings to try, and those to fall back on if the server takes no TLS. */
export function settingsOf(url: string, env = process.env): [first: ClientConfig, plain?: ClientConfig] {
  const [base, query] = url.split(/\?(.*)/s);
  const parameters = new URLSearchParams(query);
  const mode = parameters.get("sslmode") ?? (parameters.has("ssl") ? undefined : env.PGSSLMODE || undefined);
  if (mode && !SSL_MODES.includes(mode)) throw new Error(`sslmode must be one of ${SSL_MODES.join(", ")}`);
  const isOptional = mode ? mode === "allow" || mode === "prefer" : !parameters.has("ssl");
  const isVerified = mode === "require" || mode?.startsWith("verify");
  const authority = parameters.get("sslrootcert") ?? (isVerified ? env.PGSSLROOTCERT : undefined);

  parameters.delete("sslrootcert");
  if (authority && authority !== "system") parameters.set("sslrootcert", authority);
  if (mode) parameters.set("sslmode", mode);
  if (mode === "verify-ca" && parameters.has("sslrootcert")) parameters.set("uselibpqcompat", "true");
  // `pg` verifies the certificate in all of these modes, but warns that a later version will stop.
  if (!parameters.has("uselibpqcompat") && mode !== "disable" && mode !== "no-verify" && (mode || authority)) {
    parameters.set("sslmode", "verify-full");
  }
  const config = parse(`${base}?${parameters.toString().replaceAll("%2F", "/")}`) as ClientConfig;
  // `pg` looks only at $USER, which a service may lack.
  config.user ||= env.PGUSER || env.USER || userInfo().username;

  const plain = { ...config, ssl: false };
  if ((config.host || env.PGHOST)?.startsWith("/") || mode === "disable") return [plain];
  const ssl = typeof config.ssl === "object" ? config.ssl : {};
  if (authority === "system") return [{ ...config, ssl: { ...ssl, ca: systemAuthorities() } }];
  return isOptional && !authority ? [{ ...config, ssl: { ...ssl, rejectUnauthorized: false } }, plain] : [config];
}

/** Node before 22.15 has only its own list. */
function systemAuthorities(): string[] | undefined {
  return tls.getCACertificates?.("system").concat(tls.getCACertificates());
}

/** Without its password. */
export function describeUrl(url: string): string {
  try {
    const { host, port, database } = parse(url.replace(/(?<=[?&])ssl\w+=[^&]*/g, ""));
    return `${host || "localhost"}${port ? `:${port}` : ""}/${database ?? ""}`;
  } catch {
    return "the given URL";
  }
}

/** What to do about a failure to connect, where its own words do not say. */
export function remedyFor(error: NodeJS.ErrnoException): string {
  if (isCertificateFault(error)) {
    return ". Add sslrootcert=FILE to the URL, naming your provider's CA certificate, or set NODE_EXTRA_CA_CERTS; sslmode=no-verify encrypts without checking";
  }
  if (error.code === "ENOENT" && error.syscall === "connect") return ". No PostgreSQL has its socket in that folder";
  if (error.code === "42501") return ". Make this user the owner of the database and of its tables";
  if (/password must be a/.test(error.message)) return ". It wants a password: put it in the URL or in PGPASSWORD";
  if (/does not support SSL/.test(error.message)) return ". Take sslmode out of the URL, or turn TLS on there";
  return /startup parameter/.test(error.message)
    ? ". A pooler refuses options in the URL: use ALTER ROLE … SET instead"
    : "";
}
