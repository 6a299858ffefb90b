import { expect, it } from "vitest";
import { loadProblem, PROBLEM_NAMES } from "#dist/problems/load-problem.js";
import { checkDerivatives } from "#dist/problems/optimisation/check-derivatives.js";

const faults = (problem) => checkDerivatives(problem).filter(({ ok }) => !ok);

it.each(PROBLEM_NAMES)("passes the derivatives of %s", async (name) => {
  expect(faults(await loadProblem(name.toLowerCase(), { size: 14 }))).toEqual([]);
});

/** The same function, with one entry times `factor`. */
function spoilt(fill, row, column, factor) {
  return (...given) => {
    const add = given.pop();
    fill(...given, (i, j, value) => add(i, j, i === row && j === column ? factor * value : value));
  };
}

it.each([
  ["TFI3", "objective", "hessian", 1, 1, 1.001],
  ["TFI1", "constraints", "jacobian", 7, 2, 1.001],
  ["OET4", "constraints", "hessian", 3, 2, -1],
  // Left out, and zero at the start.
  ["OET2", "constraints", "hessian", 2, 2, 0],
])("names the wrong entry of %s in %s.%s", async (name, part, derivative, row, column, factor) => {
  const problem = await loadProblem(name, { size: 14 });
  const changed = { ...problem[part], [derivative]: spoilt(problem[part][derivative], row, column, factor) };
  const [first] = faults({ ...problem, [part]: changed });
  expect(first).toMatchObject({ derivative: `${part}.${derivative}`, row, column });
});

it("names a wrong gradient", async () => {
  const problem = await loadProblem("TFI3");
  const gradient = (x, out) => out.set(x.map(Math.exp).with(2, 1));
  const [first] = faults({ ...problem, objective: { ...problem.objective, gradient } });
  expect(first).toMatchObject({ derivative: "objective.gradient", column: 2, given: 1 });
});
