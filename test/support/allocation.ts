import { execFileSync } from "node:child_process";

/**
 * The bytes of JavaScript heap and of workspace that `run(count)` takes for each unit of `count`, in a process of its
 * own whose young generation is too large to be collected. `setUp` is the text of a module that defines `run`.
 */
export function bytesPerRepetition(setUp) {
  const script = `
    import { measureWorkspace, withWorkspace } from "#dist/linalg/storage/workspace.js";
    ${setUp}
    const cost = (count) => {
      const before = process.memoryUsage().heapUsed;
      const { peakBytes } = measureWorkspace(() => run(count));
      return { heap: process.memoryUsage().heapUsed - before, workspace: peakBytes };
    };
    for (let k = 0; k < 30; k++) cost(1000);
    const [few, many] = [cost(1000), cost(11000)];
    console.log(JSON.stringify({ heap: (many.heap - few.heap) / 1e4, workspace: (many.workspace - few.workspace) / 1e4 }));`;
  const flags = ["--min-semi-space-size=128", "--no-concurrent-recompilation", "--input-type=module"];
  return JSON.parse(execFileSync(process.execPath, [...flags, "-e", script], { encoding: "utf8" }));
}
