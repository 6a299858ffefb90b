/** The error function and the gamma function with their derivatives, to about 13 digits. JavaScript has neither. */

/** Below this, erf comes from its series; above, erfc from its continued fraction. */
const SERIES_ENDS = 1;

/** Stirling's series is used from here on, and a smaller argument is raised by the recurrence. */
const ASYMPTOTIC_FROM = 12;

/** B₂, B₄, …, B₁₄. */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6];

export const TWO_OVER_ROOT_PI = 2 / Math.sqrt(Math.PI);

export function erf(x: number): number {
  if (Math.abs(x) >= SERIES_ENDS) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let sum = 0;
  for (let k = 1, term = x; k < 45; k += 2, term *= (2 * x * x) / k) sum += term;
  return TWO_OVER_ROOT_PI * Math.exp(-x * x) * sum;
}

export function erfc(x: number): number {
  if (!(x >= SERIES_ENDS)) return 1 - erf(x);
  let fraction = x;
  for (let k = Math.ceil(20 + 200 / (x * x)); k > 0; k--) fraction = x + k / 2 / fraction;
  return (TWO_OVER_ROOT_PI * Math.exp(-x * x)) / (2 * fraction);
}

/** sin(πx), which is exactly zero at the integers. */
function sinPi(x: number): number {
  const nearest = Math.round(x);
  return (nearest % 2 === 0 ? 1 : -1) * Math.sin(Math.PI * (x - nearest));
}

/** Σ weight(2k) B₂ₖ / x²ᵏ. */
function bernoulliSeries(x: number, weight: (order: number) => number): number {
  return BERNOULLI.reduceRight((sum, b, k) => (sum + weight(2 * k + 2) * b) / (x * x), 0);
}

/** log |Γ(x)|. */
export function logGamma(x: number): number {
  if (x === 1 || x === 2) return 0;
  if (x < 0) return Math.log(Math.PI / Math.abs(sinPi(x))) - logGamma(1 - x);
  let [z, product] = [x, 1];
  while (z < ASYMPTOTIC_FROM) product *= z++;
  const tail = z * bernoulliSeries(z, (order) => 1 / (order * (order - 1)));
  return (z - 0.5) * Math.log(z) - z + tail + Math.log(Math.sqrt(2 * Math.PI) / product);
}

export function gamma(x: number): number {
  if (x < 0) return Number.isInteger(x) ? Number.NaN : Math.PI / (sinPi(x) * gamma(1 - x));
  if (!Number.isInteger(x) || x === 0 || x > 171) return Math.exp(logGamma(x));
  let factorial = 1;
  for (let k = 2; k < x; k++) factorial *= k;
  return factorial;
}

/** The derivative of `logGamma`. */
export function digamma(x: number): number {
  if (x < 0) return digamma(1 - x) - (Math.PI * sinPi(x + 0.5)) / sinPi(x);
  let [z, sum] = [x, 0];
  while (z < ASYMPTOTIC_FROM) sum += 1 / z++;
  return Math.log(z) - 1 / (2 * z) - bernoulliSeries(z, (order) => 1 / order) - sum;
}

/** The derivative of `digamma`. */
export function trigamma(x: number): number {
  if (x < 0) return (Math.PI * Math.PI) / (sinPi(x) * sinPi(x)) - trigamma(1 - x);
  let [z, sum] = [x, 0];
  for (; z < ASYMPTOTIC_FROM; z++) sum += 1 / (z * z);
  return sum + (1 + 1 / (2 * z) + bernoulliSeries(z, () => 1)) / z;
}
