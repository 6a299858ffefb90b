/** A plugin that takes the step of `naive-full` four times in a call, or five if the variable `QUARTER_MORE` is set. */
import { withWorkspace } from "../../linalg/workspace.js";
import { naiveFull } from "../../strategies/builtin/naive-full.js";

const steps = process.env.QUARTER_MORE ? 5 : 4;

export default {
  id: "repeating",
  description: "naive-full, several times over",
  options: naiveFull.options,
  step(system, context) {
    for (let k = 1; k < steps; k++) withWorkspace(() => naiveFull.step(system, context));
    return naiveFull.step(system, context);
  },
} satisfies typeof naiveFull;
