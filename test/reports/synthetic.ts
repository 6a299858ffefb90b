// Stored runs made up for the tests: every figure agrees with the note unless a test changes it.
import { traitsByName } from "../../harness/store/migrate.js";

export const STRATEGIES = [
  "naive-full",
  "slack-first",
  "reduced-cholesky",
  "augmented",
  "auto",
  "reduced-update",
  "full-cg",
  "full-cg-jacobi",
  "full-cg-band",
  "reduced-cg",
  "reduced-cg-jacobi",
  "reduced-cg-band",
  "cholmod-full",
  "cholmod-reduced",
  "ml-matrix-reduced",
];

export function cell(
  strategy,
  { family = "semi-infinite", n = 20, ratio = 10, mu = 1e-3, seed = 1, active = 0.05, ...rest } = {},
) {
  const m = n * ratio;
  const m_active = Math.round(active * m);
  const full = /full|slack-first/.test(strategy);
  const scale = (full ? 10 * ratio : 1) * (1 + STRATEGIES.indexOf(strategy) / 50);
  const time_s = 1e-5 * scale;
  const direct = {
    nnz_matrix: full ? 150 + m * n : 100,
    nnz_factor: full ? 200 + m * n : 100,
    nnz_factor_x: full ? 200 : 100,
    fill_in: full ? 50 : 0,
    factor_s: time_s / 2,
    residue_max: (full ? 1e-14 * ratio : 1e-16) / mu,
    residue_count: 0,
  };
  return {
    family,
    instance: [family, n, ratio, mu, seed, active, ...Object.values(rest.columns ?? {})].join("/"),
    ...rest.columns,
    ...{ seed, n, m, ratio, mu, n_free: n, m_free: m - m_active, m_active, strategy, status: "ok" },
    ...{ time_s, solve_s: time_s / 2, active_share: rest.activeShare },
    ...{ flops: 1e4 * scale, memory_bytes: 1e3 * scale, forward_error: (full ? 1e-14 : 1e-16) / mu },
    ...(strategy.includes("-cg") ? { cg_iterations: full ? 30 : 10 } : direct),
  };
}

function study({ instance, mu, ratio }) {
  const pattern = (strategy, part) => ({
    strategy,
    part,
    order: 4,
    entries: 6,
    grid: ["#...", "##..", "..#.", "#..#"],
  });
  const spectrum = (largest) => ({ method: "dense", smallest: 1, largest, eigenvalues: [1, 2, largest] });
  const history = (strategy, last) => ({
    strategy,
    converged: true,
    points: [
      [0, 1],
      [1, 0.1],
      [last, 0],
    ],
  });
  return {
    instance,
    patterns: [
      pattern("naive-full", "matrix"),
      pattern("slack-first", "factor-x"),
      pattern("reduced-cholesky", "factor"),
    ],
    spectra: { full: spectrum(100 * ratio), reduced: spectrum(10) },
    histories: [history("full-cg", 30), history("reduced-cg", 10)],
    schur: [
      { strategy: "slack-first", smallest: mu < 1e-12 ? -21 : 0.8, largest: 1 / mu },
      { strategy: "reduced-cholesky", smallest: 0.8, largest: 1 / mu },
    ],
  };
}

/** A time within 1%, unless the row has its own interval. */
function timed(row) {
  return row.time_s ? { time_lo_s: 0.99 * row.time_s, time_hi_s: 1.01 * row.time_s, ...row } : row;
}

/** The traits of the first release's strategies, with those that an id's options set. */
export function traitsOfIds(ids) {
  const traits = traitsByName({ sweeps: [{ strategies: ids }], ordering: "amd" });
  for (const id of ids) {
    if (traits[id].origin === "peer") traits[id].library = /^cholmod|^ml-matrix/.exec(id)[0];
    if (id.includes(":reuse=analysis")) traits[id].reuse = "analysis";
    if (id.includes(":refine=")) traits[id].refine = Number(/:refine=(\d+)/.exec(id)[1]);
  }
  return traits;
}

export function solve(strategy, time_s, rest = {}) {
  return {
    problem: "OET3",
    n: 20,
    m: 2000,
    strategy,
    mode: "slacks",
    status: "optimal",
    time_s,
    linear_algebra_share: 0.5,
    ...rest,
  };
}

export const MANIFEST = {
  format: 1,
  complete: true,
  unrecorded: [],
  options: { family: ["semi-infinite"] },
  plan: {
    ...{ sweeps: [], plugins: [], externals: [], inputs: [] },
    ...{ ordering: "amd", accuracy: 1e-4, rounds: 3, timeout: 60, maxBytes: 1e9, maxFlops: 1e11 },
  },
  provenance: [
    {
      version: "0.1.0",
      node: "20.19.0",
      platform: "linux-x64",
      cpu: "A CPU",
      cores: 2,
      memoryBytes: 8e9,
      date: "2026-01-01",
    },
  ],
};

const SOLVE_TIMES = {
  "naive-full": 9,
  "slack-first": 5,
  "reduced-cholesky": 1,
  "full-cg-band": 8,
  "reduced-cg-band": 2,
};

/** `edit` may return fields to change in a row. */
export function syntheticRun({
  instances = [{ ratio: 1 }, { ratio: 10 }, { ratio: 100 }],
  strategies = STRATEGIES,
  edit = () => ({}),
  solves = Object.entries(SOLVE_TIMES).map(([strategy, time]) => solve(strategy, time)),
  traits = {},
  problems = {},
  families = {},
} = {}) {
  const rows = instances
    .flatMap((instance) => strategies.map((strategy) => cell(strategy, instance)))
    .map((row) => timed({ ...row, ...edit(row) }));
  const references = instances.map((instance) => cell("slack-first", instance));
  const points = [0, 1, 2].map((system) => ({ system, n_free: 20, m_free: 2000 - system, m_active: system, mu: 0.1 }));
  return {
    manifest: structuredClone(MANIFEST),
    strategies: { ...traitsOfIds([...strategies, ...solves.map(({ strategy }) => strategy)]), ...traits },
    problems,
    families,
    rows,
    yardsticks: references.flatMap(({ instance, time_s, flops }) =>
      [undefined, "analysis"].map((reuse) => timed({ instance, status: "ok", time_s, flops, reuse })),
    ),
    studies: references.map(study),
    solves: solves.map(timed),
    traces: solves.length > 0 ? [{ problem: solves[0].problem, mode: "slacks", points }] : [],
  };
}

/** A run of the strategies named, each with these fields in every row. */
export const runOf = (rows, options) =>
  syntheticRun({ strategies: Object.keys(rows), solves: [], edit: (row) => rows[row.strategy], ...options });

export const HOSTILE = [
  '</script><img src=x onerror="document.title=1">',
  "=SUM(A1:A9)",
  "a_b & 50% \\input{x} #$^~",
  "__proto__",
  "constructor",
  "[it's] *a|b*\u0007",
];

/** Runs of every shape that the report must draw. */
export const SHAPES = {
  everything: () =>
    syntheticRun({
      instances: [
        ...["semi-infinite", "spline"].flatMap((family) => [1, 10].map((ratio) => ({ family, ratio }))),
        ...[1e-8, 1e-13].map((mu) => ({ mu })),
        { family: "problem:OET3", ratio: 100 },
      ],
      strategies: [...STRATEGIES, ...HOSTILE],
      edit: (row) => {
        if (row.mu < 1e-12 && row.strategy === "slack-first") {
          return { status: "not-positive-definite", reason: HOSTILE[0], time_s: undefined, forward_error: undefined };
        }
        if (row.strategy === HOSTILE[1]) return { truncated: "true" };
        return row.forward_error > 1e-4 ? { status: "inaccurate" } : {};
      },
    }),
  "one cell": () => ({
    ...syntheticRun({ instances: [{ family: "system" }], strategies: ["reduced-cg"], solves: [] }),
    studies: [],
    yardsticks: [],
  }),
  "a problem alone": () =>
    syntheticRun({
      instances: [0.1, 1e-3].map((mu) => ({ family: "problem:OET3", mu })),
      strategies: ["slack-first", "reduced-cholesky"],
      edit: ({ mu }) => (mu === 0.1 ? { status: "timeout", time_s: undefined, fill_in: undefined } : {}),
    }),
  untimed: () =>
    syntheticRun({
      strategies: ["slack-first", "reduced-cholesky"],
      solves: [],
      edit: () => ({
        time_s: undefined,
        time_lo_s: undefined,
        time_hi_s: undefined,
        solve_s: undefined,
        factor_s: undefined,
      }),
    }),
  "the ends of the doubles": () =>
    syntheticRun({
      instances: [5e-324, 1e-300, 1, 1e300, Number.MAX_VALUE].map((mu) => ({ mu })),
      strategies: ["slack-first", "reduced-cholesky"],
      solves: [],
      edit: ({ mu, strategy }) => (strategy === "slack-first" ? { forward_error: mu, residue_max: 0 } : {}),
    }),
  "a sweep of a problem, and one that could not be read": () => {
    const sizes = [10, 100, 1000];
    const run = syntheticRun({
      instances: sizes.map((ratio) => ({ family: `problem:OET2_M${ratio}`, ratio })),
      strategies: ["slack-first", "reduced-cholesky"],
      solves: sizes.flatMap((ratio) =>
        ["slack-first", "reduced-cholesky"].map((id, k) =>
          solve(id, ratio / (1 + 2 * k), { problem: `OET2_M${ratio}`, m: 20 * ratio }),
        ),
      ),
      problems: Object.fromEntries(
        sizes.map((ratio) => [
          `OET2_M${ratio}`,
          { name: "OET2", group: "OET", origin: "user", parameters: { M: ratio } },
        ]),
      ),
    });
    const unread = { n: 0, m: 0, strategy: "slack-first", status: "error", reason: "line 3: no such section" };
    run.rows.push({ ...unread, family: "problem:BAD", instance: "BAD_slacks_k0000", ratio: 0, mu: NaN });
    run.solves.push({ ...unread, problem: "BAD", mode: "slacks" });
    return run;
  },
  "a grid with a crossover, an option and own counts": () =>
    syntheticRun({
      instances: [20, 40, 80].flatMap((n) => [0, 8].map((size) => ({ n, columns: { "param_a.b": size } }))),
      strategies: ["reduced-cholesky", "mine:cut=1", "mine:cut=4"],
      solves: [],
      edit: ({ strategy, n }) =>
        strategy === "reduced-cholesky" ? { time_s: n * n } : { time_s: 30 * n * strategy.at(-1), count_rows: n - 40 },
    }),
  "nothing generated": () => {
    const { family, instance, n, m, ratio, mu, strategy } = cell("naive-full");
    const rows = [{ family, instance, n, m, ratio, mu, strategy, status: "skipped", reason: "too large" }];
    return { ...syntheticRun({ instances: [], solves: [] }), rows };
  },
  empty: () => syntheticRun({ instances: [], solves: [] }),
};
