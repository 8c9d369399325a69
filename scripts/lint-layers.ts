/** An oxlint plugin. It holds a folder's entries to an order, in which each may import only those before it. */
import { dirname, relative, resolve, sep } from "node:path";

/** Stands for those of a folder's own files that are not listed. They may import each other. */
const OTHER_FILES = "*";

/** By folder: its subfolders and files, lowest first. */
export type Layers = Readonly<Record<string, readonly string[]>>;

interface Import {
  readonly source?: { readonly value?: unknown } | null;
}

interface Context {
  readonly cwd: string;
  readonly filename: string;
  readonly options: readonly [Layers];
  report(problem: { node: Import; message: string }): void;
}

/** Both paths are lists of names, from the project's root. */
function faultOf(layers: Layers, importer: readonly string[], imported: readonly string[]): string | undefined {
  const depth = importer.findIndex((name, index) => name !== imported[index]);
  const folder = importer.slice(0, depth).join("/");
  const order = layers[folder];
  if (!order) return undefined;
  const [from, to] = [importer, imported].map((path) => {
    const isOtherFile = path.length === depth + 1 && !order.includes(path[depth]!);
    return { name: path[depth], rank: order.indexOf(isOtherFile ? OTHER_FILES : path[depth]!) };
  });
  const unlisted = [from!, to!].find(({ rank }) => rank < 0);
  if (unlisted) return `Give ${folder}/${unlisted.name} its place in LAYERS, in oxlint.config.ts.`;
  return to!.rank > from!.rank ? `In ${folder}, ${from!.name} comes before ${to!.name}.` : undefined;
}

function create(context: Context): Record<string, (node: Import) => void> {
  const namesIn = (path: string): string[] => relative(context.cwd, path).split(sep);
  function check(node: Import): void {
    const specifier = node.source?.value;
    if (typeof specifier !== "string" || !specifier.startsWith(".")) return;
    const imported = resolve(dirname(context.filename), specifier);
    const message = faultOf(context.options[0], namesIn(context.filename), namesIn(imported));
    if (message) context.report({ node, message });
  }
  return {
    ImportDeclaration: check,
    ImportExpression: check,
    ExportNamedDeclaration: check,
    ExportAllDeclaration: check,
  };
}

export default { meta: { name: "layers" }, rules: { "one-way": { meta: { schema: [{ type: "object" }] }, create } } };
