/** A plugin of three strategies. Each takes the step of `naive-full` ten times in a call, or eleven. */
import { withWorkspace } from "../../linalg/storage/workspace.js";
import { naiveFull } from "../../strategies/builtin/naive-full.js";

function repeating(id: string, steps: number): typeof naiveFull {
  return {
    id,
    description: `naive-full, ${steps} times over`,
    options: naiveFull.options,
    step(system, context) {
      for (let k = 1; k < steps; k++) withWorkspace(() => naiveFull.step(system, context));
      return naiveFull.step(system, context);
    },
  };
}

export default [repeating("original", 10), repeating("twin", 10), repeating("tenth-more", 11)];
