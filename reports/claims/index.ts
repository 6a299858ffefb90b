import type { Finding } from "../finding.js";
import { type RunView, withCosts } from "../run-view.js";
import { withoutRepeats } from "../sweeps.js";
import { barrierClaim } from "./barrier.js";
import { cgIterationsClaim } from "./cg-iterations.js";
import { cgWorkClaim } from "./cg-work.js";
import { cholmodClaim } from "./cholmod.js";
import { costClaim } from "./cost.js";
import { endToEndClaim } from "./end-to-end.js";
import { fillClaim } from "./fill.js";
import { preconditioningClaim } from "./preconditioning.js";
import { roundingClaim } from "./rounding.js";
import { spectrumClaim } from "./spectrum.js";

/** The eight claims of the note's section 4, then two checks on them. */
export function findingsOf(run: RunView): Finding[] {
  // For the claims about structure, on which μ has no bearing.
  const structures = { ...run, instances: withoutRepeats(run.instances) };
  return [
    costClaim(withCosts(structures)),
    fillClaim(structures),
    roundingClaim(run),
    cgWorkClaim(withCosts(structures)),
    spectrumClaim(run),
    cgIterationsClaim(run),
    barrierClaim(withCosts(structures)),
    endToEndClaim(structures),
    preconditioningClaim(withCosts(run)),
    cholmodClaim(structures),
  ];
}
