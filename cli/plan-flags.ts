/** The flags that several commands share, in the groups that harness/plan/options.ts checks. */
import { splitGlob } from "../harness/plan/globs.js";
import { DEFAULTS, flagOf, type RunOptions } from "../harness/plan/options.js";
import { type Flag, namesFlag, numberFlag, numbersFlag, pathsFlag, repeatedFlag, textFlag } from "./flags.js";

/** Like paths, but a glob is not cut at a comma among alternatives, as in OET{1,2}.SIF, or in the name of its folder. */
export function collectionsFlag(name: string, describe: string): Flag<string[]> {
  const paths = pathsFlag(name, describe);
  const read = (value: string): string[] =>
    /\{.*,.*\}/.test(value) || isCommaInFolder(value) ? [value] : paths.coerce(value);
  return { ...paths, coerce: (given) => [given].flat().flatMap(read) };
}

function isCommaInFolder(value: string): boolean {
  return value.includes(",") && !splitGlob(value).pattern.includes(",");
}

export const onlyFlag = collectionsFlag("only", "Keep the instances and problems whose names match a quoted glob");

export const instanceFlags = {
  family: pathsFlag("family", `Generated families, modules of your own, or all [${DEFAULTS.family}]`),
  n: numbersFlag("n", "Numbers of variables [the family's]"),
  ratio: numbersFlag("ratio", "Values of m/n [the family's]"),
  mu: numbersFlag("mu", "Penalty parameters [the family's]"),
  seed: numbersFlag("seed", `Seeds, of the families and of problems with random data [${DEFAULTS.seed}]`),
  "active-share": numbersFlag("active-share", "Shares of the slacks on a bound, from 0 to 1 [the family's]"),
  "bound-share": numbersFlag("bound-share", "Shares of x on a bound, from 0 to 1 [0]"),
  problem: collectionsFlag(
    "problem",
    "Optimisation problems: names, SIF, MPS, QPS or .nl files, modules, folders or quoted globs",
  ),
  size: numbersFlag("size", "Sizes of each problem [its usual one]"),
  param: repeatedFlag("param", "NAME=VALUES: values of a family's or a problem's own parameter"),
  hessian: namesFlag("hessian", "exact, or the secant updates sr1 and bfgs [exact]"),
  dual: { type: "boolean", describe: "Replace each linear program by its dual, which is tall where it is wide" },
  "min-ratio": numberFlag("min-ratio", "Keep only problems and systems with this many inequalities for each variable"),
  replays: numberFlag("replays", `Newton systems taken from each mode's solve [${DEFAULTS.replays}]`),
  proximal: { type: "boolean", describe: "--no-proximal records nearly singular systems raw, with no term added to B" },
  only: onlyFlag,
} as const;

export const limitFlags = {
  timeout: numberFlag("timeout", `Seconds allowed for one step or one whole solve [${DEFAULTS.timeout}]`),
  "max-memory": numberFlag("max-memory", `GB allowed to a cell, predicted or resident [${DEFAULTS.maxMemory}]`),
};

export const codeFlags = {
  plugin: pathsFlag("plugin", "A .ts or .js file that exports strategies"),
  external: repeatedFlag("external", "NAME=COMMAND: a program on the external protocol"),
};

export const cellFlags = {
  ordering: textFlag("ordering", `amd or natural, for the built-in direct strategies [${DEFAULTS.ordering}]`),
  accuracy: numberFlag("accuracy", `The largest forward error that is ok [${DEFAULTS.accuracy.toExponential()}]`),
  ...limitFlags,
  "max-flops": numberFlag("max-flops", `Skip a cell predicted to need more [${DEFAULTS.maxFlops.toExponential()}]`),
  ...codeFlags,
};

export const planFlags = {
  preset: textFlag("preset", "A fixed set of sweeps: paper runs all that the report's claims need"),
  ...instanceFlags,
  system: collectionsFlag("system", "Newton systems of yours: their folders, folders of those, or quoted globs"),
  series: textFlag("series", "A name for the given problems or systems, which are one model at several sizes"),
  strategy: namesFlag("strategy", "Ids, or all; ID:OPTION=VALUES runs one at each value [see `list`]"),
  versus: textFlag("versus", "The strategy against which ratios are taken [reduced-cholesky, or else the first]"),
  timing: { type: "boolean", describe: "--no-timing checks and counts, and times nothing" },
  rounds: numberFlag("rounds", `Exactly this many rounds of timing [${DEFAULTS.rounds} or more]`),
  studies: { type: "boolean", describe: "--no-studies leaves out spectra, spy plots and CG histories" },
  ...cellFlags,
} as const;

/** The values that were given for `flags`, under the library's names. The library checks them. */
export function optionsOf<Options>(flags: object, argv: object): Options {
  const given = Object.entries(argv).filter(([name]) => !name.includes("-") && flagOf(name).slice(2) in flags);
  return Object.fromEntries(given) as Options;
}

export function planOptionsOf(argv: object): RunOptions {
  return optionsOf(planFlags, argv);
}
