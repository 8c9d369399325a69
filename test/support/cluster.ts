import { execFileSync, spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { setDefaultCACertificates } from "node:tls";
import { findTool } from "./tools.ts";

export interface Daemon {
  /** Its error output so far. */
  readonly log: string;
  /** As abrupt as a crash. */
  stop(): Promise<void>;
}

async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, "127.0.0.1");
  const isOpen = await once(socket, "connect").then(Boolean, () => false);
  socket.destroy();
  return isOpen;
}

export async function startDaemon(
  program: string,
  args: string[],
  port: number,
  options?: SpawnOptions,
): Promise<Daemon> {
  const child = spawn(program, args, { ...options, stdio: ["ignore", "ignore", "pipe"] });
  const exited = once(child, "close");
  let complaints = "";
  child.stderr.on("data", (chunk) => (complaints += String(chunk)));
  async function stop() {
    child.kill("SIGKILL");
    await exited;
  }
  while (child.exitCode === null && !(await isListening(port))) await delay(40);
  if (child.exitCode !== null) throw new Error(`${program} exited with ${child.exitCode}: ${complaints}`);
  return {
    stop,
    get log() {
      return complaints;
    },
  };
}

/** Keeps nothing, so one started again on the same port has forgotten everything. */
export function startRedis(port: number, folder: string): Promise<Daemon> {
  const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", "", "--dir", folder];
  return startDaemon(findTool("redis-server", "redis-server"), args, port);
}

/** The files of a certificate for loopback. */
export function selfSigned(folder: string) {
  const [key, certificate] = [join(folder, "key.pem"), join(folder, "certificate.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=necking".split(" ");
  const files = ["-addext", "subjectAltName=IP:127.0.0.1,DNS:localhost", "-keyout", key, "-out", certificate];
  execFileSync(findTool("openssl", "openssl"), [...request, ...files], { stdio: "pipe" });
  return { key, certificate };
}

/** The shipped nginx.conf, moved to loopback, TLS and a path prefix. This process trusts its certificate, and no other. */
export function startNginx(port: number, prefix: string, upstreams: Record<string, number>, folder: string) {
  const { key, certificate } = selfSigned(folder);
  setDefaultCACertificates([readFileSync(certificate, "utf8")]);

  const site = readFileSync(new URL("../../proxies/nginx.conf", import.meta.url), "utf8")
    .replace(
      "listen 2567;",
      `listen 127.0.0.1:${port} ssl; ssl_certificate ${certificate}; ssl_certificate_key ${key};`,
    )
    .replace(/(\w+):2567/g, (_address, name) => `127.0.0.1:${upstreams[name]}`)
    .replaceAll("location /", `location ${prefix}/`);
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (use) => `${use}_temp_path ${folder}/${use};`,
  );
  const main = readFileSync(new URL("../../proxies/nginx-main.conf", import.meta.url), "utf8");
  const alone = `daemon off; master_process off; pid ${folder}/nginx.pid;`;
  mkdirSync(join(folder, "conf.d"), { recursive: true });
  writeFileSync(join(folder, "conf.d/default.conf"), `${scratch.join("\n")}\n${site}`);
  writeFileSync(join(folder, "nginx.conf"), `${alone}\n${main}`);
  return startDaemon(findTool("nginx", "nginx"), ["-e", "stderr", "-p", folder, "-c", "nginx.conf"], port);
}
