import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadProblem, solve } from "#dist/index.js";
import { PROBLEMS } from "#dist/problems/optimisation/collection/index.js";
import { corpusEntries, disagreements, evaluate } from "../support/sif-measures.js";
import { needs } from "../support/tools.js";

const corpus = needs("corpus");
const fileOf = (name) => join(corpus, "sif", `${name}.SIF`);

describe.skipIf(!corpus)("the SIF corpus", () => {
  it("agrees with CUTEst on every undisputed entry, and the others load", async () => {
    const entries = corpusEntries(corpus);
    expect(entries.length).toBeGreaterThan(400);
    for (const entry of entries) expect.soft(await disagreements(corpus, entry), entry.file).toEqual([]);
  });

  it.each([
    ["3PK", 30, 0, 20236.538579],
    ["BRAINPC0", 6907, 6900, 0.0626753890598],
  ])("reads %s, which has an irregular card", async (name, n, m, value) => {
    const problem = await loadProblem(fileOf(name));
    const { f, c } = evaluate(problem, problem.start);
    expect([problem.start.length, c.length, f / value]).toEqual([n, m, expect.closeTo(1, 8)]);
  });

  it.each(PROBLEMS.filter(({ name }) => corpus && existsSync(fileOf(name))))(
    "gives the optimum of the built-in $name",
    async ({ name, size }) => {
      const builtIn = await loadProblem(name);
      const fromFile = await loadProblem(fileOf(name), {
        parameters: { [name === "KISSING" ? "NP" : "M"]: size.usual },
      });
      const sizeOf = ({ start, constraints }) => [start.length, constraints.lower.length];
      expect(sizeOf(fromFile)).toEqual(sizeOf(builtIn));
      const [ours, theirs] = [solve(builtIn), solve(fromFile)];
      expect([ours.status, theirs.status]).toEqual(["optimal", "optimal"]);
      expect(Math.abs(theirs.objective - ours.objective)).toBeLessThan(1e-6 * Math.max(1, Math.abs(ours.objective)));
    },
  );
});
