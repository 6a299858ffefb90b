/** Sorts element functions, or group functions, by type, which is how they are evaluated. */
import type { Formulas } from "../../expressions/formulas.js";
import { FunctionSet } from "../../expressions/function-set.js";
import type { Arguments } from "../../expressions/kernels.js";
import { quoted } from "../text.js";
import type { Functions, Signature, Use } from "./model.js";

export class FunctionsByType extends FunctionSet {
  /** For each place, the position of its function among those that were chosen. */
  readonly members: Int32Array;

  /** A function without a type is left out. The variable of a group function is the position of its group. */
  constructor(functions: Functions, chosen: ArrayLike<number>, formulasOf: (type: Signature) => Formulas) {
    const byType = new Map<Signature, number[]>();
    for (let k = 0; k < chosen.length; k++) {
      const type = functions.uses[chosen[k]]?.type;
      if (type !== undefined && !byType.get(type)?.push(k)) byType.set(type, [k]);
    }
    super(
      Array.from(byType, ([type, positions]) => ({
        formulas: formulasOf(type),
        ...gather(functions, type, chosen, positions),
      })),
    );
    this.members = Int32Array.from([...byType.values()].flat());
  }
}

function gather(
  { uses, slots, kind, names }: Functions,
  type: Signature,
  chosen: ArrayLike<number>,
  positions: readonly number[],
): Arguments {
  const formals = [...type.variables, ...type.parameters];
  const [width, parameterCount] = [type.variables.length, type.parameters.length];
  const variables = new Int32Array(width * positions.length);
  const parameters = new Float64Array(parameterCount * positions.length);
  positions.forEach((position, e) => {
    const { at, card } = uses[chosen[position]] as Use;
    for (let k = 0; k < formals.length; k++) {
      const value = kind === "group" && k === 0 ? position : slots[at + k];
      if (Number.isNaN(value)) {
        throw card.error(`the ${kind} ${quoted(names.list[chosen[position]])} is never given its ${formals[k]}`);
      }
      if (k < width) variables[width * e + k] = value;
      else parameters[parameterCount * e + k - width] = value;
    }
  });
  return { count: positions.length, variables, parameters };
}
