import { withWorkspace } from "../../linalg/storage/workspace.js";
import { type NewtonSystem, residentSystem, sizesOf } from "../../problems/newton-system.js";
import { entriesOf, MOST_ENTRIES } from "./budget.js";
import { historiesOf } from "./histories.js";
import { patternsOf } from "./patterns.js";
import { schurExtremesOf } from "./schur.js";
import { spectraOf } from "./spectra.js";
import type { Study } from "./study.js";

/** Every study of one instance that is within its budget. Untimed and deterministic. */
export function studyInstance(instance: string, system: NewtonSystem): Study {
  if (entriesOf(system) > MOST_ENTRIES || sizesOf(system).nFree === 0) {
    return { instance, patterns: [], histories: [], schur: [] };
  }
  return withWorkspace(() => {
    const resident = residentSystem(system);
    return {
      instance,
      patterns: patternsOf(resident),
      spectra: spectraOf(resident),
      histories: historiesOf(resident),
      schur: schurExtremesOf(resident),
    };
  });
}
