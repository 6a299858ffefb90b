/** The process that reads, builds, grades and studies a system, so that the harness itself never holds one. */
import type { SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { withWorkspace } from "../../linalg/storage/workspace.js";
import type { UserFamily } from "../../problems/families/user-family.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import type { StepResult, Traits } from "../../strategies/contract.js";
import { createGrader } from "../grading/grade.js";
import { serve } from "../isolation/serve.js";
import { fingerprintOf, loadSystemFile } from "../isolation/system-file.js";
import type { Imports } from "../plan/plan.js";
import type { ProblemSource, UnitSource } from "../plan/units.js";
import type { Study } from "../studies/study.js";
import type { DescribedPlugin } from "./describe-plugin.js";
import type { DescribedProblem } from "./describe-problem.js";
import type { PluginFile, StrategySource } from "./load-strategy.js";
import { type SavedSystem, saveSystem } from "./save-system.js";

type Grader = ReturnType<typeof createGrader>;

let made: NewtonSystem | undefined;
let system: NewtonSystem;
let grader: Grader;

async function readFolder(folder: string): Promise<NewtonSystem> {
  return (await import("../../problems/formats/system-folder.js")).readSystem(folder);
}

const handlers = {
  async describePlugin(plugin: PluginFile): Promise<DescribedPlugin> {
    return (await import("./describe-plugin.js")).describePlugin(plugin);
  },

  async describeSetting(source: StrategySource): Promise<Traits> {
    return (await import("./describe-plugin.js")).describeSetting(source);
  },

  async describeFamily(
    file: string,
  ): Promise<Pick<UserFamily, "name" | "defaults" | "parameters"> & { imports?: Imports }> {
    const { withImports } = await import("./imports.js");
    const { loadFamily } = await import("../../problems/families/user-family.js");
    const [{ name, defaults, parameters }, imports] = await withImports(file, () => loadFamily(file));
    return { name, defaults, parameters, imports };
  },

  async describeSystem(folder: string): Promise<{ fingerprint: string; n: number; inequalities: number }> {
    const read = await readFolder(folder);
    return { fingerprint: fingerprintOf(read), n: read.A.columns, inequalities: read.A.rows };
  },

  async describeProblem(source: ProblemSource): Promise<DescribedProblem> {
    return (await import("./describe-problem.js")).describeProblem(source);
  },

  /** Reads a folder, or generates a built-in family's system, for `save`. */
  async make(source: Exclude<UnitSource, { kind: "problem" }>): Promise<void> {
    const { findFamily } = await import("../../problems/families/index.js");
    made =
      source.kind === "system"
        ? await readFolder(source.folder)
        : findFamily(source.family).generate(source.parameters);
  },

  save(file: string): SavedSystem {
    const saved = saveSystem(file, made as NewtonSystem);
    made = undefined;
    return saved;
  },

  open(file: string): void {
    system = loadSystemFile(file);
    grader = createGrader(system);
  },

  grade({ result, accuracy }: { result: StepResult; accuracy: number }): ReturnType<Grader["grade"]> {
    return withWorkspace(() => grader.grade(result, accuracy));
  },

  residue(observed: SymmetricMatrix): ReturnType<Grader["residue"]> {
    return withWorkspace(() => grader.residue(observed));
  },

  async study(instance: string): Promise<Study> {
    const { studyInstance } = await import("../studies/study-instance.js");
    return withWorkspace(() => studyInstance(instance, system));
  },

  async writeFolder(folder: string): Promise<void> {
    (await import("../../problems/formats/system-folder.js")).writeSystem(folder, system);
  },
};

export type InstanceWorkerApi = typeof handlers;
serve(handlers);
