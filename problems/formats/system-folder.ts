/** A Newton system as a folder: system.json and one Matrix Market file for each array. */
import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { checkSystem } from "../check-data.js";
import { accessing } from "../files/system-errors.js";
import { writeWholeFolder } from "../files/write-whole.js";
import { InputError } from "../input-error.js";
import type { NewtonSystem } from "../newton-system.js";
import { foreignFormat, TELLING_BYTES } from "./foreign-formats.js";
import { readJsonObject } from "./json-object.js";
import { asMatrix, asSymmetric, asVector, errorAt, readListing, vectorLength } from "./matrix-market.js";
import type { Listing } from "./matrix-market-entries.js";
import { matrixLines, vectorLines } from "./matrix-market-writer.js";

/** The format that this release writes, and the newest that it reads. */
const SYSTEM_FORMAT = 1;

const MAX_JSON_BYTES = 1_000_000;
const REQUIRED = ["system.json", "B.mtx", "A.mtx", "g.mtx", "multipliers.mtx", "active_y.mtx"];
const MASK_RULE = "a mask has a 0 or a 1 for every component, and is not a list of indices";

/** Reads a system folder. Anything wrong or ambiguous in it throws an `InputError`. */
export function readSystem(dir: string): NewtonSystem {
  refuseForeignFile(dir);
  const names = accessing(dir, () => readdirSync(dir));
  const required = (name: string): string => {
    const file = locate(dir, names, name);
    if (file !== undefined) return file;
    throw new InputError(`no such file; a system folder holds ${REQUIRED.join(", ")}`, { file: join(dir, name) });
  };
  const mu = readMu(required("system.json"));
  const [B, A, g, multipliers, activeY] = REQUIRED.slice(1).map(required).map(readListing);
  const maskFile = locate(dir, names, "active_x.mtx") ?? refuseMisnamedMask(dir, names);
  const activeX = maskFile === undefined ? undefined : readListing(maskFile);

  // Sizes are compared before any array of those sizes is allocated.
  const [n, m] = [B.rows, A.rows];
  if (B.columns !== n) throw sizeError(B, `B must be square, but it is ${n} × ${B.columns}`);
  if (A.columns !== n) {
    const hint = m === n ? ". Is A transposed? It has one row for each constraint" : "";
    throw sizeError(A, `A is ${m} × ${A.columns}, but B.mtx is ${n} × ${n}${hint}`);
  }
  const [variables, constraints] = [`B.mtx is ${n} × ${n}`, `A.mtx has ${m} rows`];
  requireLength(g, n, variables);
  requireLength(multipliers, m, constraints);
  requireLength(activeY, m, `${constraints}; ${MASK_RULE}`);
  if (activeX) requireLength(activeX, n, `${variables}; ${MASK_RULE}`);

  return {
    B: asSymmetric(B),
    A: asMatrix(A),
    g: asVector(g),
    multipliers: asVector(multipliers),
    mu,
    activeX: activeX ? asMask(activeX) : new Uint8Array(n),
    activeY: asMask(activeY),
  };
}

/** Writes a system folder, whole or not at all, that reads back bit for bit. A folder that holds a system already is refused. */
export function writeSystem(dir: string, system: NewtonSystem): void {
  checkSystem(system);
  const names = existsSync(dir) ? accessing(dir, () => readdirSync(dir)) : [];
  for (const name of [...REQUIRED, "active_x.mtx"]) {
    const file = locate(dir, names, name);
    if (file !== undefined) throw new InputError("exists already, and will not be overwritten", { file });
  }
  writeWholeFolder(dir, [
    ["B.mtx", matrixLines(system.B, "symmetric")],
    ["A.mtx", matrixLines(system.A)],
    ["g.mtx", vectorLines(system.g)],
    ["multipliers.mtx", vectorLines(system.multipliers)],
    ["active_y.mtx", vectorLines(system.activeY)],
    ["active_x.mtx", vectorLines(system.activeX)],
    ["system.json", `{"format": ${SYSTEM_FORMAT}, "mu": ${system.mu}}\n`],
  ]);
}

/** A .mat or .npz file is often given in place of a folder. */
function refuseForeignFile(path: string): void {
  if (!accessing(path, () => statSync(path)).isFile()) return;
  const head = Buffer.alloc(TELLING_BYTES);
  const descriptor = accessing(path, () => openSync(path, "r"));
  try {
    accessing(path, () => readSync(descriptor, head));
  } finally {
    closeSync(descriptor);
  }
  const foreign = foreignFormat(head);
  if (foreign) throw new InputError(foreign, { file: path });
}

/** The file called `name` in any letter case, with or without .gz. */
function locate(dir: string, names: readonly string[], name: string): string | undefined {
  const matches = names.filter((found) => found.toLowerCase().replace(/\.gz$/, "") === name.toLowerCase());
  if (matches.length > 1) throw new InputError(`holds ${matches.join(" and ")}: keep only one`, { file: dir });
  return matches.length === 1 ? join(dir, matches[0]) : undefined;
}

/** active_x.mtx is optional, so a slip in its name would otherwise free every variable without a word. */
function refuseMisnamedMask(dir: string, names: readonly string[]): undefined {
  const near = names.find((name) => /^active[-_ ]?x(\.|$)/i.test(name));
  if (near === undefined) return;
  throw new InputError("would be ignored: name it active_x.mtx, or remove it", { file: join(dir, near) });
}

function readMu(file: string): number {
  const members = readJsonObject(file, MAX_JSON_BYTES);
  const positive = (key: string, kind: string, isKind: (value: number) => boolean): number => {
    const member = members.get(key);
    if (!member) throw new InputError(`"${key}" is missing, as in {"format": 1, "mu": 0.001}`, { file, line: 1 });
    const { value } = member;
    if (typeof value === "number" && value > 0 && isKind(value)) return value;
    const found = typeof value === "number" ? value : JSON.stringify(value).slice(0, 40);
    throw member.error(`"${key}" must be a positive ${kind}, but it is ${found}`);
  };
  const format = positive("format", "whole number", Number.isInteger);
  if (format > SYSTEM_FORMAT) {
    const cause = `format ${format} is newer than this slackbench, which reads up to format ${SYSTEM_FORMAT}: upgrade it`;
    throw members.get("format")?.error(cause);
  }
  return positive("mu", "number with a finite reciprocal", (mu) => Number.isFinite(mu) && Number.isFinite(1 / mu));
}

function sizeError({ file, sizeLine }: Listing, cause: string): InputError {
  return new InputError(cause, { file, line: sizeLine });
}

function requireLength(listing: Listing, length: number, because: string): void {
  const found = vectorLength(listing);
  if (found !== length) throw sizeError(listing, `has ${found} value${found === 1 ? "" : "s"}, but ${because}`);
}

function asMask(listing: Listing): Uint8Array {
  const flags = asVector(listing);
  for (let p = 0; p < listing.count; p++) {
    const flag = flags[listing.row[p] + listing.column[p]];
    if (flag !== 0 && flag !== 1) throw errorAt(listing, p, `found ${flag}; ${MASK_RULE}`);
  }
  return new Uint8Array(flags);
}
