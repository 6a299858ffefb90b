import { FAMILIES, type Family } from "../problems/families/index.js";
import { type SifFolder, sifFolder, summariseFolder } from "../problems/formats/sif/folder.js";
import { PROBLEMS } from "../problems/optimisation/collection/index.js";
import type { StrategyOptions } from "../strategies/contract.js";
import { DEFAULT_STRATEGIES, PEERS, STRATEGIES } from "../strategies/registry.js";
import { PRESETS } from "./plan/presets.js";

export interface Catalogue {
  readonly strategies: { id: string; description: string; options: StrategyOptions; byDefault: boolean }[];
  readonly peers: { id: string; description: string }[];
  readonly families: Pick<Family, "name" | "description" | "defaults" | "parameters">[];
  /** `size` is the usual one. */
  readonly problems: { name: string; description: string; size: number }[];
  /** The files in the folder $MASTSIF, if it is set. */
  readonly sif?: SifFolder;
  readonly presets: string[];
}

/** `list`: every name that the commands take. */
export function catalogue(): Catalogue {
  const folder = sifFolder();
  return {
    strategies: STRATEGIES.map(({ id, description, options = {} }) => {
      return { id, description, options, byDefault: DEFAULT_STRATEGIES.some((strategy) => strategy.id === id) };
    }),
    peers: PEERS.map(({ id, description }) => ({ id, description })),
    families: FAMILIES.map(({ name, description, defaults, parameters }) => ({
      name,
      description,
      defaults,
      parameters,
    })),
    problems: PROBLEMS.map(({ name, description, size }) => ({ name, description, size: size.usual })),
    sif: folder === undefined ? undefined : summariseFolder(folder),
    presets: Object.keys(PRESETS),
  };
}
