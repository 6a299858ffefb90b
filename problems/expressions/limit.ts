/** The most entries that the first derivatives of a problem may have, and likewise the second. */
export const MAX_ENTRIES = 50_000_000;

export const PAST_MAX_ENTRIES = `more coefficients than the limit of ${MAX_ENTRIES.toLocaleString("en")}`;
