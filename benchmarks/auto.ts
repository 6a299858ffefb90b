/** How near each rule for choosing the form comes to the best accurate choice, on systems that ours was not fitted to. */
import { geometricMean } from "simple-statistics";
import yargs from "yargs";
import { ratioOfTimes } from "../harness/timing/ratio.js";
import { configure } from "../strategies/configure.js";
import { findStrategy } from "../strategies/registry.js";
import { accurateTimes, generatedSystems, type Named } from "./support/choices.js";
import { PLACES, REAL_GROUPS } from "./support/real-groups.js";
import { CACHE_FLAG, realSystems } from "./support/recorded.js";
import { machine, printTable } from "./support/tables.js";

const auto = findStrategy("auto");
/** The first two are the forms themselves. */
const RULES = {
  "always reduced": findStrategy("reduced-cholesky"),
  "always augmented": findStrategy("augmented"),
  qpalm: configure(auto, "auto:rule=qpalm", { rule: "qpalm" }),
  proxqp: configure(auto, "auto:rule=proxqp", { rule: "proxqp" }),
  ours: auto,
};
const SETS = ["held out", "generated", "fitting"] as const;
const LIMIT = 1.5;

const flags = yargs(process.argv.slice(2))
  .scriptName("npm run benchmark -- auto")
  .options({
    set: { type: "array", choices: SETS, default: SETS.slice(0, 2), describe: "The systems to judge on" },
    cache: CACHE_FLAG,
  })
  .version(false)
  .strict()
  .parseSync();

async function* systemsOf(set: (typeof SETS)[number]): AsyncGenerator<Named> {
  if (set === "generated") return yield* generatedSystems([120, 480], [1e-3, 1e-11, 1e-15], 11);
  const groups = REAL_GROUPS.filter(({ half }) => half === set);
  for await (const { name, place, system } of realSystems(groups, flags.cache)) {
    yield { name: `${name}, system ${place + 1} of ${PLACES.length}`, system };
  }
}

/** Each rule's time over that of the faster accurate form, or nothing where it fails. Empty if both forms fail. */
async function lossesOn({ system }: Named): Promise<(number | undefined)[]> {
  const times = await accurateTimes(system, Object.values(RULES));
  const forms = times.slice(0, 2).filter((time) => time !== undefined);
  if (forms.length === 0) return [];
  return times.map((time) => time && Math.max(...forms.map((form) => ratioOfTimes(time, form)?.ratio ?? Number.NaN)));
}

console.log(`${machine()}.\n`);
for (const set of flags.set) {
  const all: { name: string; losses: (number | undefined)[] }[] = [];
  for await (const each of systemsOf(set)) {
    console.error(each.name);
    all.push({ name: each.name, losses: await lossesOn(each) });
  }
  const judged = all.filter(({ losses }) => losses.length > 0);
  if (judged.length === 0) continue;
  printTable(
    `Time over that of the best accurate form: ${set}, ${judged.length} systems, and ${all.length - judged.length} on which both forms fail`,
    ["rule", "geometric mean", "worst", `beyond ${LIMIT}`, "failures"],
    Object.keys(RULES).map((rule, k) => {
      const losses = judged.flatMap((each) => each.losses[k] ?? []);
      const figures =
        losses.length > 0 ? [geometricMean(losses), Math.max(...losses)].map((x) => x.toFixed(2)) : ["", ""];
      const beyond = losses.filter((loss) => loss > LIMIT).length;
      return [rule, ...figures, `${beyond}`, `${judged.length - losses.length}`];
    }),
  );
  printTable(
    `Where ours fails or is beyond ${LIMIT}`,
    ["system", ...Object.keys(RULES)],
    judged
      .filter(({ losses }) => (losses.at(-1) ?? Infinity) > LIMIT)
      .map(({ name, losses }) => [name, ...losses.map((loss) => loss?.toFixed(2) ?? "fails")]),
  );
}
