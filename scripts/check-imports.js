// Checks that each layer imports only from itself and the layers before it, and no package that users will lack,
// and that no imports go in a circle: between files or between folders, of values or of types.
// Usage: node scripts/check-imports.js [ROOT]
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "@babel/parser";

const LAYERS = ["linalg", "problems", "strategies", "solver", "harness", "reports", "cli"];

const root = process.argv[2] ?? fileURLToPath(new URL("..", import.meta.url));
const { dependencies = {} } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/**
 * The string literals that name a module under a syntax node: in imports and exports, of values or of types, and in
 * calls of `require`, of `createRequire(…)` and of their `resolve`.
 * @param {any} node
 * @returns {{ value: string, loc: { start: { line: number } } }[]}
 */
function specifiersIn(node) {
  if (node === null || typeof node !== "object") return [];
  const isRequire = node.type === "CallExpression" && requires(node.callee);
  const named = isRequire ? node.arguments[0] : node.type === "TSImportType" ? node.argument : node.source;
  return [...(named?.type === "StringLiteral" ? [named] : []), ...Object.values(node).flatMap(specifiersIn)];
}

/**
 * @param {any} callee
 * @returns {boolean}
 */
function requires(callee) {
  if (callee.property?.name === "resolve") return requires(callee.object);
  return callee.name === "require" || callee.callee?.name === "createRequire";
}

/**
 * The path of the built file that is imported, unless it is a package.
 * @param {string} file
 * @param {string} specifier
 */
function targetOf(file, specifier) {
  if (specifier.startsWith(".")) return posix.join(posix.dirname(file), specifier);
  return specifier.startsWith("#dist/") ? specifier.slice("#dist/".length) : undefined;
}

/**
 * What is wrong with an import, if anything.
 * @param {string} file
 * @param {string} specifier
 */
function faultOf(file, specifier) {
  if (isBuiltin(specifier) || specifier === "slackbench/package.json") return undefined;
  const target = targetOf(file, specifier);
  if (target === undefined) {
    const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    return Object.hasOwn(dependencies, name) ? undefined : `${name} is not among the dependencies in package.json`;
  }
  const [from, to] = [file, target].map((path) => path.split("/")[0]);
  const allowed = LAYERS.slice(0, LAYERS.indexOf(from) + 1);
  if (allowed.includes(to)) return undefined;
  return `${from} may not import ${target}, only from ${allowed.join(", ")}`;
}

/** @typedef {{ file: string, line: number, specifier: string }} Import */

/**
 * An import links the two entries, files or folders, at which its two paths part. One circle of such links is given
 * for each link that closes one.
 * @param {Import[]} imports
 */
function circlesOf(imports) {
  /** @type {Map<string, Map<string, Import>>} */
  const links = new Map();
  for (const each of imports) {
    const target = targetOf(each.file, each.specifier);
    if (target === undefined) continue;
    const paths = [each.file, target].map((path) => path.replace(/\.[cm]?[jt]s$/, ".ts").split("/"));
    const depth = paths[0].findIndex((name, k) => name !== paths[1][k]);
    const [from, to] = paths.map((path) => path.slice(0, depth + 1).join("/"));
    if (depth > 0) links.set(from, (links.get(from) ?? new Map()).set(to, each));
  }
  const done = new Set();
  /** @type {(entry: string, trail: { from: string, by: Import }[]) => string[]} */
  const visit = (entry, trail) => {
    const start = trail.findIndex(({ from }) => from === entry);
    if (start >= 0) {
      const steps = trail.slice(start).map(({ by }) => `\n  ${by.file}:${by.line} imports ${by.specifier}`);
      return [`${entry} is in a circle:${steps.join("")}`];
    }
    if (done.has(entry)) return [];
    done.add(entry);
    return [...(links.get(entry) ?? [])].flatMap(([to, by]) => visit(to, [...trail, { from: entry, by }]));
  };
  return [...links.keys()].flatMap((entry) => visit(entry, []));
}

const files = LAYERS.filter((layer) => existsSync(join(root, layer)))
  .flatMap((layer) => readdirSync(join(root, layer), { recursive: true }).map((name) => `${layer}/${name}`))
  .map((file) => file.replaceAll(sep, "/"))
  // The kernels are AssemblyScript, which is not quite TypeScript and can import nothing else.
  .filter((file) => /\.[cm]?[jt]s$/.test(file) && !file.startsWith("linalg/wasm/"));

const imports = files.flatMap((file) => {
  const text = readFileSync(join(root, file), "utf8");
  const { program } = parse(text, { sourceType: "module", plugins: ["typescript"], createImportExpressions: true });
  return specifiersIn(program).map(({ value, loc }) => ({ file, line: loc.start.line, specifier: value }));
});
const misplaced = imports.flatMap(({ file, line, specifier }) => {
  const fault = faultOf(file, specifier);
  return fault === undefined ? [] : [`${file}:${line}: ${fault}`];
});
const faults = [...misplaced, ...circlesOf(imports)];

for (const fault of faults) console.error(fault);
console.log(`Checked the imports of ${files.length} files: ${faults.length} out of place.`);
process.exitCode = faults.length > 0 || files.length === 0 ? 1 : 0;
