/**
 * The real problems on which the kernels and `auto` are measured, in groups of relatives. Within each kind the groups
 * stand in alphabetical order, and go in turn to the half on which `auto` is fitted and to the half that is held out.
 */
export interface RealProblem {
  /** A built-in problem, or a file of the corpus. */
  readonly problem: string;
  readonly size?: number;
  readonly parameters?: Readonly<Record<string, number>>;
  readonly dual?: boolean;
}

export interface RealGroup {
  readonly name: string;
  readonly kind: keyof typeof KINDS;
  readonly half: "fitting" | "held out";
  readonly problems: readonly RealProblem[];
}

/** The systems that are taken from a solve, as shares of its length. */
export const PLACES = [1 / 6, 1 / 2, 5 / 6];

const duals = (...names: string[]): RealProblem[] =>
  names.map((name) => ({ problem: `lp/${name}.mps.gz`, dual: true }));
const sized = (size: number, ...names: string[]): RealProblem[] => names.map((problem) => ({ problem, size }));
const sif = (name: string, parameters?: RealProblem["parameters"]): RealProblem[] => [
  { problem: `sif/${name}.SIF`, parameters },
];

/** The sizes are those at which the prices of `auto` were fitted, and need not be the study's. */
const KINDS = {
  LP: {
    d6cube: duals("d6cube"),
    // This one is tall as it stands.
    f2177: [{ problem: "lp/f2177.mps.gz" }],
    fit1d: duals("fit1d"),
    osa: duals("osa-07", "osa-14"),
    "set-covering": duals("rail507", "rail516"),
    "set-partitioning": duals("aa03", "air02", "air03", "air05", "crew", "kl02", "t0331-4l", "us04"),
    wood1p: duals("wood1p"),
  },
  "built-in": {
    CONVEXREG: sized(101, "CONVEXREG"),
    FIR: sized(2500, "FIR"),
    KSIP: sized(9999, "KSIP"),
    LISWET: sized(250, "LISWET1"),
    METRIC: sized(28, "METRIC"),
    OET: sized(4999, "OET3"),
    POWELL: sized(250, "POWELL20"),
    PT: sized(9999, "PT"),
    SIPOW: sized(10_000, "SIPOW1"),
    TFI: sized(9999, "TFI1"),
  },
  SIF: {
    DUALC: sif("DUALC1"),
    ELATTAR: sif("ELATTAR"),
    EXPFIT: sif("EXPFITA", { R: 5000 }),
    GPP: sif("GPP", { N: 126 }),
    HANGING: sif("HANGING", { NX: 51 }),
    HETmZ: sif("HETmZ", { M: 4999 }),
    LIPPERT: sif("LIPPERT1", { NX: 5 }),
    PDE: sif("PDE1", { N: 8 }),
    QPBAND: sif("QPBAND", { N: 500 }),
    ROSEPETAL: sif("ROSEPETAL", { N: 125 }),
    SCW: sif("SCW1", { K: 249 }),
    SVANBERG: sif("SVANBERG", { N: 250 }),
  },
} satisfies Record<string, Record<string, RealProblem[]>>;

export const REAL_GROUPS: readonly RealGroup[] = Object.entries(KINDS).flatMap(([kind, groups]) =>
  Object.entries<RealProblem[]>(groups).map(([name, problems], k) => ({
    name,
    kind: kind as RealGroup["kind"],
    half: k % 2 === 0 ? "fitting" : "held out",
    problems,
  })),
);
