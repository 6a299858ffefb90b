/** The programs and data that some tests need beyond Node. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export type Tool = "chromium" | "cholmod" | "mumps" | "scipy" | "pyomo" | "latex" | "pdftotext" | "slurm" | "corpus";

function onPath(...names: string[]): string[] {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).filter((file) => existsSync(file));
}

function succeeds(program: string, args: string[]): boolean {
  return spawnSync(program, args, { stdio: "ignore" }).status === 0;
}

function given(variable: string): string[] {
  const value = process.env[variable];
  return value ? [value] : [];
}

/** The C compiler, if it finds the headers that a peer's driver includes. */
function compilerFor(library: string): string | undefined {
  const source = fileURLToPath(new URL(`../../strategies/peers/driver/with-${library}.c`, import.meta.url));
  return onPath("cc").find((cc) => succeeds(cc, ["-E", source]));
}

const SLURM_PROGRAMS = ["bash", "sbatch", "squeue", "slurmctld", "slurmd"];

const TOOLS: Record<Tool, { find(): string | undefined; remedy: string }> = {
  chromium: {
    find: () => [...given("SLACKBENCH_CHROMIUM"), ...onPath("chromium", "chromium-browser", "google-chrome")][0],
    remedy: "apt-get install chromium, or set SLACKBENCH_CHROMIUM",
  },
  cholmod: {
    find: () => compilerFor("cholmod"),
    remedy: "apt-get install gcc libsuitesparse-dev libopenblas-dev",
  },
  mumps: {
    find: () => compilerFor("mumps"),
    remedy: "apt-get install gcc libmumps-seq-5.5 libmumps-headers-dev libopenblas-dev",
  },
  scipy: {
    find: () =>
      [...given("SLACKBENCH_PYTHON"), "/usr/bin/python3", ...onPath("python3")].find((python) =>
        succeeds(python, ["-c", "import scipy"]),
      ),
    remedy: "apt-get install python3-scipy, or set SLACKBENCH_PYTHON",
  },
  pyomo: {
    find: () =>
      [...given("SLACKBENCH_PYOMO"), ...onPath("python3", "python")].find(
        (python) =>
          (existsSync(join(dirname(python), "ipopt")) || onPath("ipopt").length > 0) &&
          succeeds(python, ["-c", "import pyomo"]),
      ),
    remedy: "micromamba create -n pyomo -c conda-forge pyomo ipopt, and set SLACKBENCH_PYOMO to its python",
  },
  latex: {
    find: () => onPath("pdflatex")[0],
    remedy: "apt-get install texlive-latex-base texlive-latex-recommended",
  },
  pdftotext: {
    find: () => onPath("pdftotext")[0],
    remedy: "apt-get install poppler-utils",
  },
  slurm: {
    find: () => (SLURM_PROGRAMS.every((name) => onPath(name).length > 0) ? onPath("sbatch")[0] : undefined),
    remedy: "apt-get install slurmctld slurmd slurm-client",
  },
  corpus: {
    find: () => given("SLACKBENCH_CORPUS").find((folder) => existsSync(folder)),
    remedy: "set SLACKBENCH_CORPUS to a folder with mtx/ and qps/",
  },
};

/**
 * The path of a tool: the browser, the C compiler that sees CHOLMOD or MUMPS, the Python that has SciPy, the Python
 * that has Pyomo (with ipopt beside it or on the PATH), pdflatex, pdftotext, sbatch, or the corpus folder. It is ""
 * when the tool is missing, so write `describe.skipIf(!needs("scipy"))`.
 *
 * With SLACKBENCH_REQUIRE_TOOLS=1 a missing tool throws instead. The corpus cannot be installed, so it is required
 * only once SLACKBENCH_CORPUS is set.
 */
export function needs(tool: Tool): string {
  const { find, remedy } = TOOLS[tool];
  const path = find();
  if (path !== undefined) return path;
  const required =
    tool === "corpus" ? given("SLACKBENCH_CORPUS").length > 0 : process.env.SLACKBENCH_REQUIRE_TOOLS === "1";
  if (required) throw new Error(`${tool} is required but missing: ${remedy}`);
  console.warn(`Skipping the tests that need ${tool}: ${remedy}`);
  return "";
}
