import type { RunView } from "../analysis/run-view.js";
import type { Finding } from "../sections/section.js";
import { barrierClaim } from "./barrier.js";
import { cgBoundsClaim, cgIterationsClaim } from "./cg-iterations.js";
import { cgWorkClaim } from "./cg-work.js";
import { costClaim } from "./cost.js";
import { cgSolvesClaim, directSolvesClaim } from "./end-to-end.js";
import { fillClaim } from "./fill.js";
import { libraryClaims } from "./libraries.js";
import { preconditioningClaim } from "./preconditioning.js";
import { roundingClaim } from "./rounding.js";
import { spectrumClaim } from "./spectrum.js";

/** The eight claims of the note's section 4, then the checks on them. */
const CLAIMS = [
  costClaim,
  fillClaim,
  roundingClaim,
  cgWorkClaim,
  spectrumClaim,
  cgIterationsClaim,
  cgBoundsClaim,
  barrierClaim,
  directSolvesClaim,
  cgSolvesClaim,
  preconditioningClaim,
  libraryClaims,
];

export function findingsOf(run: RunView): Finding[] {
  return CLAIMS.flatMap<Finding>((claim) => claim(run));
}
