import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, it } from "vitest";
import { toDense } from "#dist/linalg/storage/sparse.js";
import { readSystem } from "#dist/problems/formats/system-folder.js";
import { loadProblem } from "#dist/problems/load-problem.js";
import { scratchPaths } from "../support/scratch.js";
import { needs } from "../support/tools.js";

const path = scratchPaths();

function saved(name, content) {
  const file = path(name);
  writeFileSync(file, content);
  return file;
}

describe("a file in a format that is not read", () => {
  it.each([
    ["CPLEX LP", "\\ Problem: diet\n\nMINIMIZE\n cost: x\nST\n x >= 1\nEND\n"],
    ["CPLEX LP", gzipSync("max obj: x\nst\n x <= 1\nend\n")],
    ["lp_solve's LP", "/* a model */\nmax: 3x + 2y;\nc1: x + y <= 4;\n"],
    ["MATLAB 7.3", "MATLAB 7.3 MAT-file, Platform: GLNXA64\0\0"],
    ["Octave", "# Created by Octave 8.4.0\n# name: A\n"],
  ])("is named as %s, whatever its extension", async (format, content) => {
    await expect(loadProblem(saved("p.mps", content))).rejects.toThrow(format);
  });

  it.each([".lp", ".nl", ".mat", ".npz", ".SIF"])("is still read if it holds MPS under the name %s", async (ending) => {
    const text = readFileSync(new URL("../fixtures/mps/largest-double.mps", import.meta.url));
    expect((await loadProblem(saved(`p${ending}`, text))).variableNames).toEqual(["x"]);
  });
});

const python = needs("scipy");
describe.skipIf(!python)("arrays saved from SciPy", () => {
  const dir = path();
  const script = fileURLToPath(new URL("../../examples/scipy/dump_arrays.py", import.meta.url));
  const run = (...args) => spawnSync(python, ["-B", ...args], { cwd: dir, encoding: "utf8" });
  beforeAll(() => {
    mkdirSync(dir);
    const save = `
import numpy as np, scipy.io, scipy.sparse as sp
B, A = np.array([[2, 1 / 3], [1 / 3, 4]]), sp.csr_matrix([[1, 0], [0, 0.1], [5, 6]])
rest = dict(g=[1, -2], multipliers=[0, 0.5, 0], mu=1e-3, active_y=np.array([False, True, False]))
scipy.io.savemat("all.mat", dict(B=B, A=A, **rest))
np.savez_compressed("rest.npz", **rest)
np.save("B.npy", B)
sp.save_npz("A.npz", A)`;
    expect(run("-c", save).stderr).toBe("");
  });

  it.each([
    ["all.mat", "MATLAB .mat"],
    ["rest.npz", "NumPy .npz"],
    ["B.npy", "NumPy .npy"],
  ])("%s is named, as a problem and as a system", async (name, format) => {
    const message = new RegExp(`${format} file: .*dump_arrays.py`);
    expect(() => readSystem(join(dir, name))).toThrow(message);
    await expect(loadProblem(join(dir, name))).rejects.toThrow(message);
  });

  it.each([[["all.mat"]], [["rest.npz", "A.npz", "B.npy"]]])("become a system folder from %j", (files) => {
    const folder = path();
    expect(run(script, folder, ...files).stderr).toBe("");
    const { A, B, g, multipliers, mu, activeX, activeY } = readSystem(folder);
    expect(toDense(B, { symmetric: true }).flat()).toEqual([2, 1 / 3, 1 / 3, 4]);
    expect(toDense(A).flat()).toEqual([1, 0, 0, 0.1, 5, 6]);
    expect([...g, ...multipliers, mu, ...activeX, ...activeY]).toEqual([1, -2, 0, 0.5, 0, 1e-3, 0, 0, 0, 1, 0]);
  });

  it("say which are missing", () => {
    expect(run(script, path(), "rest.npz")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^missing: B, A\./),
    });
  });
});
