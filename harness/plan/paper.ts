/**
 * The preset `paper`: every sweep that a question or a claim of the report needs. Every problem meets the direct
 * strategies. A headline counts a group of relatives once, so only the first of each meets CG and other libraries too.
 */
import { findBuiltIn } from "../../problems/optimisation/collection/index.js";
import type { Traits } from "../../strategies/contract.js";
import { PEERS, STRATEGIES } from "../../strategies/registry.js";
import { traitsOf } from "../../strategies/traits.js";
import { CONTROLS, OUT_OF_REACH, type PaperProblem, TALL } from "./paper-problems.js";
import type { FamilySweep, ProblemSweep, Sweep } from "./plan.js";
import { groupOf } from "./relatives.js";
import { stemOf } from "./units.js";

/** The ids of the strategies that have all of `wanted`. A list stands for any of its values. */
function having(
  wanted: { [Trait in keyof Traits]: Traits[Trait] | Traits[Trait][] },
  among = STRATEGIES as typeof PEERS,
): string[] {
  const has = (traits: Traits): boolean =>
    Object.entries(wanted).every(([trait, values]) => [values].flat().includes(traits[trait as keyof Traits]));
  return among.filter((strategy) => has(traitsOf(strategy))).map(({ id }) => id);
}

/** Each of the ids that has the option, with that value for it. */
function setTo(option: string, value: string | number, ids: readonly string[]): string[] {
  return STRATEGIES.filter(({ id, options }) => ids.includes(id) && options?.[option] !== undefined).map(
    ({ id, options }) => (options?.[option] === value ? id : `${id}:${option}=${value}`),
  );
}

const AFRESH = { method: "direct", updates: undefined } as const;
const NOTE_DIRECT = having({ ...AFRESH, form: ["full", "reduced"] });
/** The reduced system, and the full one with the pivots that suit it best. */
const DIRECT_PAIR = [...having({ ...AFRESH, pivotOrder: "slacks-first" }), ...having({ ...AFRESH, form: "reduced" })];
const EVERY_FORM = having({ ...AFRESH, form: ["full", "reduced", "augmented"] });
const PLAIN_CG = having({ preconditioner: "none" });
/** LANCELOT's usual method. */
const BAND_CG = having({ preconditioner: "band" });
const SPARSE_PEERS = having({ ordering: "amd", form: ["full", "reduced"] }, PEERS);
const RULES = having({ ...AFRESH, form: "chosen" });
const PUBLISHED_RULES = ["qpalm", "proxqp"].flatMap((rule) => setTo("rule", rule, RULES));
const FORMS_AND_RULES = [...having({ ...AFRESH, form: ["reduced", "augmented"] }), ...RULES, ...PUBLISHED_RULES];
const EVERY_DIRECT = [...EVERY_FORM, ...RULES, ...PUBLISHED_RULES];
const EVERY_FACTORIZATION = [...EVERY_DIRECT, ...setTo("reuse", "analysis", NOTE_DIRECT), ...SPARSE_PEERS];
const EVERY_KIND = [...EVERY_FACTORIZATION, ...PLAIN_CG, ...BAND_CG];
const BARE_AND_REFINED = [0, 10].flatMap((sweeps) => setTo("refine", sweeps, EVERY_FORM));

/** One way to factor each form. */
const EACH_FORM = [...DIRECT_PAIR, ...having({ ...AFRESH, form: "augmented" })];
const ON_RAW = [...[0, 10].flatMap((sweeps) => setTo("refine", sweeps, EACH_FORM)), ...RULES];

const SEEDS = [1, 2, 3];
const MU = Array.from({ length: 15 }, (_, k) => Number(`1e-${k + 1}`));

/** Each family's n, and its values of m/n. */
const SIZES: Readonly<Record<string, { n: number; ratios: number[] }>> = {
  "semi-infinite": { n: 25, ratios: [1, 10, 100, 1000] },
  spline: { n: 200, ratios: [1, 10, 100] },
  pairwise: { n: 400, ratios: [1, 10, 100] },
  mesh: { n: 400, ratios: [1, 10, 30] },
  "mostly-active": { n: 25, ratios: [1, 10, 100] },
  "dense-row": { n: 400, ratios: [1, 10, 30] },
  "random-sparse": { n: 400, ratios: [1, 10, 100] },
};

function family(name: string, strategies: string[], rest?: Partial<FamilySweep>): FamilySweep {
  const { n, ratios } = SIZES[name];
  return {
    kind: "family",
    family: name,
    n: [n],
    ratio: ratios,
    mu: [1e-3],
    seed: [1],
    strategies,
    studies: false,
    ...rest,
  };
}

const ACCURACY = { mu: MU, seed: SEEDS, timed: false };

const GENERATED = [
  // Instances with the same strategies stand together, since they then share their processes.
  ...Object.entries(SIZES).map(([name, { ratios }]) =>
    family(name, EVERY_KIND, { ratio: ratios.slice(-1), studies: true }),
  ),
  ...Object.entries(SIZES).flatMap(([name, { ratios }]) => [
    family(name, NOTE_DIRECT),
    family(name, NOTE_DIRECT, { ratio: ratios.slice(-1), seed: SEEDS }),
    family(name, having({ preconditioner: "jacobi" }), { ratio: ratios.slice(-1) }),
    family(name, NOTE_DIRECT, { ratio: [10], boundShare: [0.3] }),
  ]),
  // From the reduced form to the augmented one: along the length of a few rows, of all rows, and their number.
  family("dense-row", FORMS_AND_RULES, { n: [12, 25, 50, 100, 200, 400, 800], ratio: [3] }),
  family("random-sparse", FORMS_AND_RULES, { ratio: [3], parameters: { rowLength: [2, 4, 8, 16, 32, 64, 128] } }),
  family("semi-infinite", FORMS_AND_RULES, { n: [200], ratio: [5], activeShare: [0.01, 0.03, 0.1, 0.2, 0.4, 0.8] }),
  // The map of winners, and accuracy as μ falls: each with dense rows and with sparse ones.
  family("semi-infinite", EVERY_FORM, { ratio: [100], activeShare: [0.3, 0.7] }),
  family("pairwise", EVERY_FORM, { ratio: [10], activeShare: [0.3, 0.7] }),
  family("semi-infinite", BARE_AND_REFINED, { ratio: [100], ...ACCURACY }),
  family("pairwise", BARE_AND_REFINED, { n: [100], ratio: [10], ...ACCURACY }),
];

const groupName = (chosen: PaperProblem): string => chosen.group ?? groupOf(stemOf(chosen.problem));
const FIRSTS = TALL.filter((chosen) => TALL.find((each) => groupName(each) === groupName(chosen)) === chosen);

/** Steps are replayed from the middle of a solve, or of each of its halves, since its first and last systems are extremes. */
function problem(chosen: PaperProblem, role: ProblemSweep["role"], rest?: Partial<ProblemSweep>): ProblemSweep {
  const seed = findBuiltIn(chosen.problem)?.seeded ? SEEDS[0] : undefined;
  const replays = FIRSTS.includes(chosen) ? 2 : 1;
  const cells = { strategies: EVERY_DIRECT, solvers: [...NOTE_DIRECT, ...having({ updates: true })], studies: false };
  return { kind: "problem", ...chosen, seed, role, replays, midway: true, modes: ["slacks"], ...cells, ...rest };
}

const NOTE_ONLY = { strategies: NOTE_DIRECT, solvers: DIRECT_PAIR, replays: 1 };
const STEPS_ONLY = { ...NOTE_ONLY, solvers: [] };
const SECANT = ["OET2", "TFI1"];

const REAL = [
  // On a dual, one step by CG on K can take half a minute.
  ...FIRSTS.map((chosen) =>
    problem(chosen, "tall", { strategies: chosen.dual ? EVERY_FACTORIZATION : EVERY_KIND, studies: true }),
  ),
  // Among relatives, only the duals differ enough in size for each to try updating its factor.
  ...TALL.map((chosen) => problem(chosen, "tall", chosen.dual ? {} : { solvers: NOTE_DIRECT })),
  ...FIRSTS.filter((chosen) => findBuiltIn(chosen.problem)).flatMap((chosen) => [
    problem(chosen, "tall", { solvers: BAND_CG }),
    problem(chosen, "tall", { solvers: DIRECT_PAIR, modes: ["eliminated"] }),
  ]),
  ...OUT_OF_REACH.map((chosen) => problem(chosen, "tall", { solvers: DIRECT_PAIR, replays: 0 })),
  ...CONTROLS.map((chosen) => problem(chosen, "control")),
  ...TALL.filter((chosen) => findBuiltIn(chosen.problem)?.seeded).flatMap((chosen) =>
    SEEDS.slice(1).map((seed) => problem(chosen, "tall", { seed, ...STEPS_ONLY })),
  ),
  // With their sizes in TALL, these make sweeps of m/n: one with dense rows, and one with sparse rows up to n = 1,225.
  problem({ problem: "OET1", size: 49 }, "variant", STEPS_ONLY),
  ...[499, 49_999].map((size) => problem({ problem: "OET1", size }, "variant", NOTE_ONLY)),
  problem({ problem: "METRIC", size: 12 }, "variant", STEPS_ONLY),
  problem({ problem: "METRIC", size: 50 }, "variant", NOTE_ONLY),
  ...TALL.filter((chosen) => SECANT.includes(chosen.problem)).map((chosen) =>
    problem(chosen, "variant", { ...NOTE_ONLY, hessian: "sr1", replays: 0 }),
  ),
];

const RAW = [...TALL, ...OUT_OF_REACH, ...CONTROLS].map((chosen) =>
  problem(chosen, "variant", { raw: true, replays: 10, strategies: ON_RAW, solvers: [], timed: false }),
);

export const PAPER_SWEEPS: readonly Sweep[] = [...REAL, ...RAW, ...GENERATED];
