/** The barrier yardstick of an instance. It solves another system, so it is timed and not graded. */
import type { YardstickRow } from "../store/records.js";
import type { RunContext } from "./context.js";
import { countColumns } from "./count-columns.js";
import type { Measurable } from "./measure.js";
import type { CellSite } from "./site.js";
import { tryModule } from "./try-module.js";

type YardstickKey = Pick<YardstickRow, "instance" | "reuse">;

/** The rows that the ledger lacks: one for each way in which the direct strategies among these treat their analysis. */
export async function missingYardsticks(
  { sandbox, settings, roster, ledger }: RunContext,
  instance: string,
  strategies: readonly string[],
): Promise<YardstickKey[]> {
  const traits = Object.values(await roster.traits(sandbox, strategies, settings));
  const reusing = traits.filter(({ reuse }) => reuse === "analysis");
  const afresh =
    reusing.length === 0 || traits.some(({ method, reuse }) => method !== "iterative" && reuse !== "analysis");
  const keys: YardstickKey[] = [];
  if (afresh) keys.push({ instance });
  if (reusing.length > 0) keys.push({ instance, reuse: "analysis" });
  return keys.filter((key) => !ledger.yardsticks.has(key));
}

export function yardstickCell(
  { ledger }: RunContext,
  site: CellSite,
  key: YardstickKey,
): Measurable<Omit<YardstickRow, keyof YardstickKey>> {
  const changes = { ordering: site.settings.ordering, ...(key.reuse && { reuse: key.reuse }) };
  const source = { id: "yardstick", base: "yardstick", changes, origin: "yardstick" } as const;
  return {
    label: "yardstick",
    async check() {
      const { result, contender } = await tryModule(site, { kind: "module", source, inWorkspace: true });
      const { nnz_factor, flops } = countColumns(result);
      const columns = { status: result.status, reason: result.reason, nnz_factor, flops };
      return { columns, contender: result.status === "ok" ? contender : undefined };
    },
    store: (columns) => ledger.yardsticks.add({ ...key, ...columns }),
  };
}
