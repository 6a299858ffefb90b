import { accessing } from "../../problems/files/system-errors.js";
import { type NewtonSystem, sizesOf } from "../../problems/newton-system.js";
import { fingerprintOf, systemBytes, writeSystemFile } from "../isolation/system-file.js";
import type { ResultRow } from "../store/records.js";

/** A system in a scratch file, and the columns that describe it. */
export interface SavedSystem {
  readonly file: string;
  readonly bytes: number;
  readonly columns: Required<
    Pick<ResultRow, "n" | "m" | "ratio" | "mu" | "n_free" | "m_free" | "m_active" | "fingerprint">
  > &
    Pick<ResultRow, "proximal_shift">;
}

export function saveSystem(file: string, system: NewtonSystem): SavedSystem {
  accessing(file, () => writeSystemFile(file, system));
  const { n, m, nFree, mFree, mActive } = sizesOf(system);
  const sizes = { n, m, ratio: m / n, n_free: nFree, m_free: mFree, m_active: mActive };
  return { file, bytes: systemBytes(system), columns: { ...sizes, mu: system.mu, fingerprint: fingerprintOf(system) } };
}
