import { InputError, unknownName } from "../problems/input-error.js";
import type { Strategy, StrategyOptions } from "./contract.js";

/** Another setting of a strategy under its own id, so that the two can run side by side. */
export function configure<Options extends StrategyOptions>(
  strategy: Strategy<Options>,
  id: string,
  changes: Partial<Options>,
): Strategy<Options> {
  const defaults: StrategyOptions = strategy.options ?? {};
  for (const [name, value] of Object.entries(changes)) {
    if (strategy.options === undefined) throw new InputError(`${strategy.id} has no options`);
    if (!Object.hasOwn(defaults, name)) throw unknownName(`option of ${strategy.id}`, name, Object.keys(defaults));
    if (typeof value !== typeof defaults[name]) {
      throw new InputError(`the option ${name} of ${strategy.id} takes a ${typeof defaults[name]}, not "${value}"`);
    }
  }
  const options = { ...defaults, ...changes } as Options;
  strategy.checkOptions?.(options);
  return { ...strategy, id, options };
}
