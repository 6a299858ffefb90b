/** The strategies and measures that no claim is about. */
import { costChart, FORWARD_ERROR, readCells, sweepChart } from "../charts/along-sweeps.js";
import type { Chart } from "../charts/chart.js";
import { compareCosts, factorsOf, middle, quotient, spread } from "../claims/comparisons.js";
import { distinct, groupBy } from "../collections.js";
import type { Section, Table } from "../finding.js";
import { AUTO_CHOICES, guestsAmong, NOTE_DIRECT, PLAIN_CG, REDUCED } from "../roles.js";
import { cellsOf, cheapestAccurate, FLOPS, type Instance, type RunView } from "../run-view.js";
import { count, list, paragraph, plural, times } from "../wording.js";

/** How near to the best direct strategy `auto` sets out to be. */
const NEAR_BEST = 1.3;

export function othersSection(run: RunView): Section {
  const given = (strategies: readonly string[]): RunView => ({
    ...run,
    instances: run.instances.filter((one) => cellsOf(one, strategies).some(({ status }) => status !== "skipped")),
  });
  const guests = guestsAmong(run.strategies);
  const besideReduced = (id: string, title: string, strategies: readonly string[]): Chart | undefined => {
    const caption = paragraph(
      `In ${run.cost.noun}, beside ${REDUCED} where it ran.`,
      run.cost === FLOPS && "An accurate step that reports no flops has no marker.",
    );
    return costChart(given(strategies), { id, title, caption }, [...strategies, REDUCED]);
  };
  const augmented = run.instances.flatMap((instance) => overReduced(run, instance, "augmented"));
  return {
    id: "others",
    title: "Beyond the claims",
    text: paragraph(
      "The other strategies of this run, and working storage.",
      spread(
        augmented,
        (factor) => `Where both are accurate, augmented takes ${factor} the ${run.cost.noun} of ${REDUCED}`,
      ),
      autoSentence(run),
      updateSentence(run),
    ),
    charts: [
      besideReduced("beyond", "Direct strategies that are not in the note", ["augmented", "auto", "reduced-update"]),
      besideReduced("cg-cost", "A whole step by plain CG", PLAIN_CG),
      besideReduced("guests", "Peers, plugins and external programs", guests),
      sweepChart(given(guests), {
        id: "guest-errors",
        title: "Forward error of peers, plugins and external programs",
        caption: "Against a reference step in double-double arithmetic.",
        y: FORWARD_ERROR,
        read: readCells([...guests, REDUCED], "forward_error"),
      }),
      sweepChart(run, {
        id: "memory",
        title: "Peak working storage",
        caption: "Beyond the Newton system itself.",
        y: { field: "memory_bytes", title: "memory (bytes)" },
        read: readCells([...NOTE_DIRECT, "augmented", ...PLAIN_CG], "memory_bytes"),
      }),
    ],
    tables: [costTable(run)],
  };
}

function overReduced(run: RunView, instance: Instance, strategy: string): ReturnType<typeof compareCosts> {
  return compareCosts(instance, { full: [strategy], reduced: [REDUCED] }, run.cost, 1);
}

function autoSentence({ instances, cost: { column, noun } }: RunView): string | undefined {
  const factors = instances.flatMap((instance) => {
    const [auto, best] = [instance.cells.get("auto"), cheapestAccurate(instance, AUTO_CHOICES, column)?.[column]];
    if (!auto || best === undefined) return [];
    return [auto.status === "ok" ? quotient(auto[column] ?? Infinity, best) : Infinity];
  });
  if (factors.length === 0) return undefined;
  const near = factors.filter((factor) => factor <= NEAR_BEST).length;
  return `On ${count(near)} of ${plural(factors.length, "instance")}, auto is accurate and within ${NEAR_BEST}× the ${noun} of the best accurate direct strategy.`;
}

function updateSentence({ solves }: RunView): string | undefined {
  const optimal = solves.filter(({ status }) => status === "optimal");
  const pairs = [...groupBy(optimal, ({ problem, mode }) => JSON.stringify([problem, mode])).values()].flatMap(
    (rows) => {
      const [updated, fresh] = ["reduced-update", REDUCED].map((id) => rows.find((row) => row.strategy === id)?.time_s);
      return updated && fresh ? [{ problem: rows[0].problem, factor: updated / fresh }] : [];
    },
  );
  if (pairs.length === 0) return undefined;
  const [typical, problems] = [
    middle(pairs.map(({ factor }) => factor)),
    distinct(pairs.map(({ problem }) => problem)),
  ];
  return `On ${list(problems)}, a whole solve with reduced-update takes ${times(typical)} the time of one with ${REDUCED}, at the median.`;
}

function costTable(run: RunView): Table {
  const families = groupBy(run.instances, ({ group }) => group);
  const rows = run.strategies.flatMap((strategy) => {
    const medians = [...families.values()].map((members) =>
      middle(factorsOf(members.flatMap((instance) => overReduced(run, instance, strategy)))),
    );
    const compared = strategy !== REDUCED && medians.some((median) => median !== undefined);
    return compared ? [[strategy, ...medians.map(times)]] : [];
  });
  return {
    caption: `Each strategy's ${run.cost.noun} over that of ${REDUCED}: the median of the instances where both are accurate`,
    columns: ["strategy", ...families.keys()],
    textColumns: [0],
    rows,
  };
}
