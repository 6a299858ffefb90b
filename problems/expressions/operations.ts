/** The operations that an expression is made of. Integers and truth values (1 and 0) are held as doubles. */
import { digamma, erf, erfc, gamma, logGamma, trigamma } from "./special-functions.js";

/** By multiplications, exp and log, since Math.pow rounds differently from one version of Node to the next. */
function power(base: number, exponent: number): number {
  if (!Number.isFinite(exponent)) return Math.exp(exponent * Math.log(Math.abs(base)));
  const whole = Math.trunc(exponent);
  let product = 1;
  for (let k = Math.abs(whole), square = base; k > 0; k = Math.floor(k / 2), square *= square) {
    if (k % 2 === 1) product *= square;
  }
  if (whole < 0) product = 1 / product;
  const fraction = exponent - whole;
  if (fraction === 0) return product;
  return product * (fraction === 0.5 ? Math.sqrt(base) : Math.exp(fraction * Math.log(base)));
}

export const OPERATIONS = {
  add: (a: number, b: number) => a + b,
  subtract: (a: number, b: number) => a - b,
  multiply: (a: number, b: number) => a * b,
  divide: (a: number, b: number) => a / b,
  negate: (a: number) => -a,
  power,
  remainder: (a: number, b: number) => a % b,
  less: (a: number, b: number) => (a < b ? 1 : 0),
  atMost: (a: number, b: number) => (a <= b ? 1 : 0),
  equal: (a: number, b: number) => (a === b ? 1 : 0),
  select: (condition: number, a: number, b: number) => (condition !== 0 ? a : b),
  max: Math.max,
  min: Math.min,
  abs: Math.abs,
  trunc: Math.trunc,
  floor: Math.floor,
  ceil: Math.ceil,
  /** Fortran rounds a half away from zero. */
  round: (a: number) => (a < 0 ? -Math.round(-a) : Math.round(a)),
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  hypot: Math.hypot,
  erf,
  erfc,
  gamma,
  logGamma,
  digamma,
  trigamma,
} satisfies Record<string, (...operands: number[]) => number>;

export type Operation = keyof typeof OPERATIONS;
