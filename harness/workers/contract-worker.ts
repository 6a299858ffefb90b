/** The process in which a user's strategy meets the contract suite, one check at a time. */
import { AssertionError } from "node:assert";
import { type ContractCheck, contractSuite } from "../grading/contract-suite.js";
import { serve } from "../isolation/serve.js";
import { loadStrategy, type StrategySource } from "./load-strategy.js";

let checks: ContractCheck[];

const handlers = {
  async open({
    source,
    accuracy,
  }: {
    source: StrategySource;
    accuracy?: number;
  }): Promise<Omit<ContractCheck, "run">[]> {
    checks = contractSuite(await loadStrategy(source), { accuracy });
    return checks.map(({ name, waived }) => ({ name, waived }));
  },

  /** Why the check failed, if it did. */
  run(index: number): string | undefined {
    try {
      checks[index].run();
      return undefined;
    } catch (error) {
      if (error instanceof AssertionError) return error.message;
      throw error;
    }
  },
};

export type ContractWorkerApi = typeof handlers;
serve(handlers);
