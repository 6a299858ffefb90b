/** The choice that `auto` makes, from counts that cost one look at each active row's length. */
import { gramFlops } from "../linalg/assembly.js";
import type { FreePart } from "./free-part.js";

export interface Choice {
  readonly form: "reduced" | "augmented";
  readonly why: string;
}

export function chooseForm({ B, activeA }: FreePart): Choice {
  const [n, m, clique] = [B.rows, activeA.rows, activeA.longestRow];
  const entries = Math.min(gramFlops(activeA) / 2, (n * n) / 2);
  const reduced = 20 * entries + (gramFlops(activeA) + (clique * clique * clique) / 3) / 15;
  const augmented = 2000 + 40 * (activeA.entries + m) + 10 * B.entries + (activeA.entries * Math.min(m, n)) / 15;
  return augmented < reduced
    ? { form: "augmented", why: `an active row of ${clique} entries would make S costly` }
    : { form: "reduced", why: `the longest of ${m} active rows has ${clique} entries` };
}
