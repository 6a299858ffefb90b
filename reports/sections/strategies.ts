/** What each strategy of the run is, in a line. */
import type { Competitor } from "../analysis/lineup.js";
import type { RunView } from "../analysis/run-view.js";
import { libraryName } from "../words/names.js";
import { type Column, tableOf } from "../words/table.js";
import type { Section } from "./section.js";

const FORMS = {
  full: "the full matrix K",
  reduced: "the reduced matrix S",
  augmented: "the augmented matrix",
  barrier: "a barrier method's matrix",
  chosen: "S or the augmented matrix, as a rule chooses",
};

/** For a run that stored no descriptions. */
function fromTraits(competitor: Competitor): string {
  const { form, method, pivotOrder, preconditioner = "none", updates, refine, reuse } = competitor;
  if (form === undefined) return "It gave no description.";
  const words = [
    `${method === "iterative" ? "CG on" : "Factors"} ${FORMS[form]}`,
    pivotOrder === "slacks-first" && "pivoting on the slacks first",
    preconditioner !== "none" && `with the ${preconditioner} preconditioner`,
    refine ? "with iterative refinement" : false,
    reuse === "analysis" && "reusing its analysis",
    updates && "and updates the factor along a solve",
  ];
  return words.filter(Boolean).join(", ");
}

export function strategiesSection({ lineup }: RunView): Section {
  const columns: Column<Competitor>[] = [
    ["strategy", ({ id }) => id, "text"],
    [
      "from",
      ({ origin, library }) => (origin === "user" ? "you" : library ? libraryName(library) : "slackbench"),
      "text",
    ],
    ["what it does", (competitor) => competitor.description || fromTraits(competitor), "text"],
  ];
  return {
    id: "strategies",
    title: "The strategies",
    text:
      "A problem has n variables, n_f of them free, and m constraints, of whose slacks m_f are free and m_a on a bound " +
      "(active). An instance is one Newton system. Its full matrix K, the note's (3.3), has order n_f + m_f. The reduced " +
      "matrix S of (3.8) has order n_f and holds only the active rows. μ is the penalty parameter, and L a Cholesky factor.",
    charts: [],
    tables: [tableOf("strategies", "The strategies of this run", columns, lineup)],
  };
}
