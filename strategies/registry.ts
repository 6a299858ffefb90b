/** Every built-in strategy. To add one, write its file and add it to a list here. */
import { unknownName } from "../problems/input-error.js";
import { augmented } from "./builtin/augmented.js";
import { auto } from "./builtin/auto.js";
import { fullCg } from "./builtin/full-cg.js";
import { naiveFull } from "./builtin/naive-full.js";
import { reducedCg } from "./builtin/reduced-cg.js";
import { reducedCholesky } from "./builtin/reduced-cholesky.js";
import { reducedUpdate } from "./builtin/reduced-update.js";
import { slackFirst } from "./builtin/slack-first.js";
import type { ExternalStrategy, Strategy } from "./contract.js";
import { preconditioned } from "./methods/preconditioned-cg.js";
import { cholmodFull, cholmodReduced } from "./peers/cholmod.js";
import { mlMatrixReduced } from "./peers/ml-matrix-reduced.js";
import { mumpsAugmented, mumpsFull, mumpsReduced } from "./peers/mumps.js";
import { versionsBehind } from "./peers/native-peer.js";

/** What `bench` runs unless told otherwise. */
export const DEFAULT_STRATEGIES: readonly Strategy[] = [
  naiveFull,
  slackFirst,
  reducedCholesky,
  reducedCg,
  fullCg,
  augmented,
  auto,
];

export const STRATEGIES: readonly Strategy[] = [
  ...DEFAULT_STRATEGIES,
  reducedUpdate,
  ...preconditioned(reducedCg),
  ...preconditioned(fullCg),
];

const NATIVE_PEERS = [cholmodFull, cholmodReduced, mumpsFull, mumpsReduced, mumpsAugmented];

/** Other people's factorizations. They run only when named. */
export const PEERS: readonly (Strategy | ExternalStrategy)[] = [...NATIVE_PEERS, mlMatrixReduced];

/** The versions of the compiled libraries, the BLAS and the compiler behind those of `ids` that have any and can run. */
export function nativeVersions(ids: readonly string[]): Record<string, string> | undefined {
  return versionsBehind(NATIVE_PEERS.filter(({ id }) => ids.includes(id)));
}

/** A built-in strategy that runs in this process. */
export function findStrategy(id: string): Strategy {
  const known = [...STRATEGIES, ...PEERS.filter((peer): peer is Strategy => "step" in peer)];
  const found = known.find((strategy) => strategy.id === id);
  if (found) return found;
  const ids = known.map((strategy) => strategy.id);
  throw unknownName("strategy", id, ids);
}
