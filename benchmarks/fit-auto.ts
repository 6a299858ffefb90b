/** Fits the prices in strategies/builtin/auto-choice.ts, on seed 1 of the families and the fitting half of the real groups. */
import { geometricMean, sum } from "simple-statistics";
import yargs from "yargs";
import { ratioOfTimes } from "../harness/timing/ratio.js";
import { withWorkspace } from "../linalg/storage/workspace.js";
import { augmentedIsCheaper, PRICES, type Prices, type Sizes, sizesOf } from "../strategies/builtin/auto-choice.js";
import { freePartOf } from "../strategies/forms/free-part.js";
import { findStrategy } from "../strategies/registry.js";
import { accurateTimes, generatedSystems, type Named } from "./support/choices.js";
import { REAL_GROUPS } from "./support/real-groups.js";
import { CACHE_FLAG, realSystems } from "./support/recorded.js";
import { machine, printTable } from "./support/tables.js";

const FORMS = ["reduced-cholesky", "augmented"].map(findStrategy);

/** A price of 2 or more for an entry of B makes sure that a dense B is never sent to the augmented form. */
const CANDIDATES = [2, 3, 4, 6, 8, 12].flatMap((ofA) =>
  [0, 1, 2, 3].flatMap((ofProduct) =>
    [2, 4].flatMap((ofB) => [0, 1000, 2000, 4000, 8000].map((step): Prices => [ofA, ofProduct, ofB, step])),
  ),
);

const { cache } = yargs(process.argv.slice(2))
  .scriptName("npm run benchmark -- fit-auto")
  .options({ cache: CACHE_FLAG })
  .version(false)
  .strict()
  .parseSync();

/** Where both forms are accurate. `ratio` is the time of the augmented form over that of S. */
const observations: { sizes: Sizes; ratio: number }[] = [];

async function observe({ name, system }: Named): Promise<void> {
  console.error(name);
  const [reduced, augmented] = await accurateTimes(system, FORMS);
  const found = reduced && augmented && ratioOfTimes(augmented, reduced);
  if (found) observations.push({ sizes: withWorkspace(() => sizesOf(freePartOf(system))), ratio: found.ratio });
}

function lossesAt(prices: Prices): number[] {
  return observations.map(({ sizes, ratio }) => Math.max(1, augmentedIsCheaper(sizes, prices) ? ratio : 1 / ratio));
}

function misfit(prices: Prices): number {
  return sum(lossesAt(prices).map((loss) => Math.log(loss) ** 2));
}

const fitting = REAL_GROUPS.filter(({ half }) => half === "fitting");
for await (const each of realSystems(fitting, cache)) await observe(each);
for (const each of generatedSystems([27, 80, 240, 720], [1e-3], 1)) await observe(each);

const best = CANDIDATES.reduce((a, b) => (misfit(b) < misfit(a) ? b : a));
console.log(`${machine()}.\n`);
printTable(
  `The time of the chosen form over that of the faster, on ${observations.length} systems`,
  ["prices", "values", "geometric mean", "worst"],
  Object.entries({ "least squares of its logarithm": best, "in use": PRICES }).map(([label, prices]) => {
    const losses = lossesAt(prices);
    return [label, prices.join(", "), geometricMean(losses).toFixed(3), Math.max(...losses).toFixed(2)];
  }),
);
