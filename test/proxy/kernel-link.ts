/**
 * A link that delays and drops real IP packets, so that the kernel's TCP and WebRTC's SCTP do their own recovering. It
 * lives in a network namespace of its own, where FAR_HOST is that same namespace as seen through the link.
 */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { openSync, read, writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { findTool } from "../support/tools.ts";
import { DelayLine } from "./delay-line.ts";
import { Lane, type Conditions } from "./lane.ts";

/** Servers listen on the near host, and clients connect to the far one. */
export const NEAR_HOST = "10.77.0.1";
export const FAR_HOST = "10.77.0.2";

const DEVICE = "link0";
/** Node has no ioctl. This gives its standard input a name (TUNSETIFF), as a device for bare IP packets. */
const NAME_DEVICE = `my $request = pack("Z16 S x22", "${DEVICE}", 0x1001); ioctl(STDIN, 0x400454ca, $request) or die $!`;
const PROTOCOLS: Readonly<Record<number, "tcp" | "udp">> = { 6: "tcp", 17: "udp" };

/** Runs a script in a new namespace, and gives the JSON on the last line that it prints. */
export async function runInNamespace<Result>(script: URL, ...args: string[]): Promise<Result> {
  const namespaces = process.getuid!() === 0 ? ["--net"] : ["--net", "--map-root-user"];
  const command = [...namespaces, process.execPath, fileURLToPath(script), ...args];
  const child = spawn(findTool("unshare", "util-linux"), command, { stdio: ["ignore", "pipe", "inherit"] });
  let printed = "";
  child.stdout.on("data", (chunk) => (printed += chunk));
  const [code] = await once(child, "close");
  if (code !== 0)
    throw new Error(
      `${script.pathname} failed with the error above. Its network namespace needs Linux and /dev/net/tun`,
    );
  return JSON.parse(printed.trim().split("\n").at(-1)!);
}

export class KernelLink {
  conditions: Conditions = { roundTripMs: 0 };
  blocksUdp = false;
  /** Whole IP packets that were sent, lost ones included. Down is from `serverPort`. */
  readonly bytes = { up: { tcp: 0, udp: 0 }, down: { tcp: 0, udp: 0 } };
  serverPort = 0;
  readonly #ip = findTool("ip", "iproute2");
  readonly #device: number;
  /** By source and destination port. */
  readonly #flows = new Map<number, { readonly lane: Lane; readonly line: DelayLine }>();
  #isClosed = false;

  /** Only in a script that `runInNamespace` runs. */
  constructor() {
    if (this.#run("-o link show up") !== "") throw new Error("A kernel link needs a network namespace of its own");
    this.#device = openSync("/dev/net/tun", "r+");
    execFileSync(findTool("perl", "perl-base"), ["-e", NAME_DEVICE], { stdio: [this.#device, "ignore", "inherit"] });
    // Chromium uses only the interface of the default route.
    const commands = ["link set lo up", `addr add ${NEAR_HOST}/24 dev ${DEVICE}`, `link set ${DEVICE} up`];
    for (const command of [...commands, `route add default dev ${DEVICE}`]) this.#run(command);
    this.#readOn(Buffer.alloc(65_536));
    // A read that still waits would keep the process from exiting.
    process.on("exit", () => {
      this.#isClosed = true;
      this.#run(`link delete ${DEVICE}`);
    });
  }

  #run(command: string): string {
    return execFileSync(this.#ip, command.split(" "), { encoding: "utf8" });
  }

  #readOn(buffer: Buffer): void {
    read(this.#device, buffer, 0, buffer.length, null, (error, length) => {
      if (this.#isClosed) return;
      if (error) throw error;
      this.#carry(Buffer.from(buffer.subarray(0, length)));
      this.#readOn(buffer);
    });
  }

  #carry(packet: Buffer): void {
    const protocol = PROTOCOLS[packet[9]!];
    // IPv4 with no options, so the ports begin at byte 20.
    if (packet[0] !== 0x45 || !protocol || packet.subarray(16, 20).join(".") !== FAR_HOST) return;
    const ports = packet.readUInt32BE(20);
    this.bytes[ports >>> 16 === this.serverPort ? "down" : "up"][protocol] += packet.length;
    const flow = this.#flows.get(ports) ?? { lane: new Lane(this.#flows.size + 1), line: new DelayLine() };
    this.#flows.set(ports, flow);
    const dueMs = flow.lane.packetArrivalMs(performance.now(), this.conditions);
    if (dueMs === undefined || (protocol === "udp" && this.blocksUdp)) return;
    // Swapping the addresses turns the packet round, and changes no checksum.
    const source = packet.readUInt32BE(12);
    packet.copy(packet, 12, 16, 20);
    packet.writeUInt32BE(source, 16);
    flow.line.add(dueMs, () => writeSync(this.#device, packet));
  }
}
