import { existsSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { delimiter, join } from "node:path";

/** The path of the first of `names` on the PATH or in `folders`. A missing tool fails the test, by name. */
export function findTool(names: string | string[], debianPackage: string, folders: string[] = []): string {
  const places = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", ...folders];
  const wanted = [names].flat();
  const found = wanted.flatMap((name) => places.map((place) => join(place, name))).find((path) => existsSync(path));
  if (!found) throw new Error(`This test needs ${wanted[0]}, which is not on the PATH: apt install ${debianPackage}`);
  return found;
}

/** A loopback port for a program that cannot choose its own. */
export async function freePort(): Promise<number> {
  const server = createServer();
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}
