import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadProblem, solve } from "#dist/index.js";
import { measures } from "../support/sif-measures.js";
import { needs } from "../support/tools.js";

const corpus = needs("corpus");
const entriesOf = (folder) => JSON.parse(readFileSync(join(corpus, folder, "index.json"), "utf8"));
const agrees = (found, value) => Math.abs(found - value) <= 1e-6 * Math.max(1, Math.abs(value));

describe.skipIf(!corpus)("the corpus", () => {
  it("of .nl files agrees with the AMPL Solver Library, and the others load or are refused by name", async () => {
    const entries = entriesOf("nl");
    expect(entries.length).toBeGreaterThan(390);
    for (const { file, refused, maximise = false, measures: expected } of entries) {
      const loading = loadProblem(join(corpus, "nl", file));
      // All four of its constraints are complementarity constraints, whatever the index says.
      const refusal = file === "moi/josephy.nl" ? "complementarity" : refused;
      if (refusal) await expect(loading, file).rejects.toThrow(refusal);
      const problem = refusal ? undefined : await loading;
      if (expected === undefined) continue;
      const found = measures(problem);
      const wrong = Object.entries(expected).filter(([name, value]) => !agrees(found[name], value));
      expect.soft([problem.maximise, wrong], file).toEqual([maximise, []]);
    }
  });

  it("of wide linear programs has duals that reach the optima of HiGHS", async () => {
    const entries = entriesOf("lp");
    expect(entries.length).toBeGreaterThan(15);
    for (const { file, group, rows, optimum } of entries) {
      const dual = await loadProblem(join(corpus, "lp", file), { dual: true });
      if (group === "set-partitioning") expect.soft(dual.start.length, file).toBe(rows);
      const { status, objective } = solve(dual);
      expect.soft([status, agrees(objective, optimum)], `${file}: ${objective}`).toEqual(["optimal", true]);
    }
  }, 120_000);
});
