/** Named sets of sweeps, for `bench --preset`. */
import { unknownName } from "../../problems/input-error.js";
import { PAPER_SWEEPS } from "./paper.js";
import type { Sweep } from "./plan.js";

export interface Preset {
  readonly sweeps: readonly Sweep[];
  /** What it has in place of the usual defaults. */
  readonly defaults: { readonly timeout?: number; readonly slowSeconds?: number };
}

export const PRESETS: Readonly<Record<string, Preset>> = {
  paper: { sweeps: PAPER_SWEEPS, defaults: { timeout: 40, slowSeconds: 4 } },
};

export function findPreset(name: string): Preset {
  if (Object.hasOwn(PRESETS, name)) return PRESETS[name];
  throw unknownName("preset", name, Object.keys(PRESETS));
}
