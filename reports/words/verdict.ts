/** A verdict as one plain phrase, and the sentences behind it. */

import { type Headline, spreadOf } from "../analysis/counting.js";
import type { Bound, GroupVerdict, Verdict } from "../analysis/verdict.js";
import { ABSENT, count, figure, list, percent, plural, span, times } from "./numbers.js";

export const VERDICT_RULE =
  "Claims 1 to 8 are the note's, and the others check them. Only built-in strategies and other people's libraries " +
  "take part, and the two forms are always compared with the same library, ordering, refinement, reuse and preconditioner. " +
  "Each distinct matrix counts once, and so does each group: a generated family, or a problem with its relatives. " +
  "An instance is not testable if its structure leaves the claim no room to show. It is inconclusive if the 95% " +
  "interval of its ratio of times straddles the claim's line. Neither kind has any say. A claim holds on a group if " +
  "nine in ten of the other instances support it, and does not hold there if at most one in ten does. The same " +
  "shares of the groups give the verdict. A headline factor is the median of the groups' medians.";

function boundText({ on, side, value }: Bound): string {
  if (on === "activeShare") return `where at most ${percent(value)} of the slacks are active`;
  return `where m/n ${side === "least" ? "≥" : "≤"} ${figure(value)}`;
}

export function verdictPhrase({ kind, groups, bound }: Verdict): string {
  const share = (of: GroupVerdict["kind"]): number =>
    groups.filter((group) => group.kind === of).length / groups.length;
  // Without this, a claim that was decided on few groups would read as decided on all.
  const qualified = (words: string, agreeing: GroupVerdict["kind"]): string => {
    if (share("inconclusive") > 0.1) return `${words} where the timings decide`;
    return share(agreeing) < 1 ? `${words} on nearly all groups` : words;
  };
  if (kind === "holds") return qualified("holds", "holds");
  if (kind === "does-not-hold") return share("fails") < 1 ? qualified("fails", "fails") : "does not hold";
  if (kind !== "holds-only") return kind === "inconclusive" ? kind : `${kind.replace("-", " ")} in this run`;
  if (bound) return `holds only ${boundText(bound)}`;
  if (share("holds") === 0) return "holds on some instances";
  return `holds on ${share("holds") > 0.5 ? "most" : "some"} groups`;
}

/** Past this many, groups of one kind are counted, and their names are left to the picture. */
const MOST_NAMES = 4;

/** Where the claim holds and where it does not, if the groups differ. */
export function groupsSentence({ groups }: Verdict): string | false {
  if (groups.every(({ kind }) => kind === groups[0].kind && kind !== "in part")) return false;
  const verbs = { holds: "holds", "in part": "holds in part", fails: "fails", inconclusive: "is inconclusive" };
  const clauses = Object.entries(verbs).flatMap(([kind, verb]) => {
    const names = groups
      .filter((one) => one.kind === kind)
      .map(({ group, bound }) => (bound ? `${group} (${boundText(bound)})` : group));
    const where =
      names.length > MOST_NAMES ? `${count(names.length)} of the ${plural(groups.length, "group")}` : list(names);
    return names.length > 0 ? `It ${verb} on ${where}.` : [];
  });
  return clauses.join(" ");
}

/** "9 of 10, and 2 inconclusive", over the instances of all groups. */
export function supportText({ tallies: { supports, against, inconclusive } }: Verdict): string {
  return [
    ...(supports + against > 0 ? [`${count(supports)} of ${count(supports + against)}`] : []),
    ...(inconclusive > 0 ? [`${count(inconclusive)} inconclusive`] : []),
  ].join(", and ");
}

/** " (95% interval 2.1 to 7.3, 14 groups)", or nothing of a single group. */
export function spreadText(headline: Headline): string {
  const kind = spreadOf(headline);
  return kind ? ` (${kind} ${span(headline)}, ${plural(headline.groups, "group")})` : "";
}

export function headlineText(headline: Headline | undefined): string {
  return headline ? times(headline.factor) + spreadText(headline) : ABSENT;
}
