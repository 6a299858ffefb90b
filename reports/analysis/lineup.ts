/** The strategies of a run, chosen and ordered by their traits. No report knows a strategy by its name. */
import type { StoredTraits } from "../../harness/store/strategy-traits.js";
import { distinct, groupBy } from "./collections.js";

export type Competitor = StoredTraits & { readonly id: string };
export type Lineup = readonly Competitor[];

/** The values of each trait, the plainest first. Any other value comes after them. */
const ORDER = {
  origin: ["built-in", "peer"],
  method: ["direct", "iterative"],
  updates: [undefined, false],
  form: ["full", "reduced", "augmented", "chosen"],
  pivotOrder: ["any"],
  preconditioner: ["none", "jacobi", "band"],
  ordering: ["amd"],
  refine: [0],
  reuse: ["none"],
} satisfies { [Trait in keyof StoredTraits]: StoredTraits[Trait][] };

function byTraits(traits: readonly (keyof typeof ORDER)[]): (a: Competitor, b: Competitor) => number {
  const place = (competitor: Competitor, trait: keyof typeof ORDER): number =>
    [...ORDER[trait], competitor[trait]].indexOf(competitor[trait]);
  return (a, b) => traits.map((trait) => place(a, trait) - place(b, trait)).find(Boolean) ?? 0;
}

/** In the order of every legend and table. The user's come last, as they were given. */
export function lineupOf(ids: readonly string[], traits: Readonly<Record<string, StoredTraits>>): Lineup {
  const all = ids.map((id): Competitor => ({ id, ...(Object.hasOwn(traits, id) ? traits[id] : { origin: "user" }) }));
  return [
    ...all.filter(({ origin }) => origin !== "user").sort(byTraits(Object.keys(ORDER) as (keyof typeof ORDER)[])),
    ...all.filter(({ origin }) => origin === "user"),
  ];
}

export function hasTraits(competitor: Competitor, wanted: Partial<StoredTraits>): boolean {
  return Object.entries(wanted).every(([trait, value]) => competitor[trait as keyof StoredTraits] === value);
}

/** The ids of those with the given traits. They are built-in unless `origin` says otherwise. */
export function idsOf(lineup: Lineup, wanted: Partial<StoredTraits> = {}): string[] {
  return lineup.filter((competitor) => hasTraits(competitor, { origin: "built-in", ...wanted })).map(({ id }) => id);
}

/** The libraries behind the peers. */
export function librariesOf(lineup: Lineup): string[] {
  return distinct(lineup.flatMap(({ origin, library }) => (origin === "peer" && library) || [])).sort();
}

/** Strategies on the full system and on the reduced one that differ in nothing but that and the order of pivots. */
export interface Pairing extends Pick<StoredTraits, "ordering" | "preconditioner" | "refine" | "reuse"> {
  /** What they share, as one word: "plain", "reused", "refined", "band". */
  readonly id: string;
  readonly members: Lineup;
  readonly full: readonly string[];
  readonly reduced: readonly string[];
}

export const NO_PAIRING: Pairing = { id: "plain", members: [], full: [], reduced: [] };

/**
 * Of our kernels, or of one library. The plainest first. One side of a pairing may be empty. A user's strategy is in
 * none, whatever it declares.
 */
export function pairingsOf(lineup: Lineup, method: "direct" | "iterative", library?: string): Pairing[] {
  const origin = library === undefined ? "built-in" : "peer";
  const candidates = lineup
    .filter((competitor) => hasTraits(competitor, { origin, method, library }) && !competitor.updates)
    .filter(({ form }) => form === "full" || form === "reduced")
    .sort((a, b) => otherOptions(a).length - otherOptions(b).length)
    .sort(byTraits(["preconditioner", "ordering", "refine", "reuse"]));
  return [...groupBy(candidates, settingOf)].map(([, members]) => {
    const [{ ordering, preconditioner, refine, reuse }] = members;
    const [full, reduced] = (["full", "reduced"] as const).map((form) => idsOf(members, { origin, form }));
    const words = [
      preconditioner !== "none" && preconditioner,
      ordering !== "amd" && ordering,
      refine ? "refined" : false,
      reuse === "analysis" && "reused",
      ...otherOptions(members[0]),
    ];
    const id = words.filter(Boolean).join("-") || "plain";
    return { id, members, full, reduced, ordering, preconditioner, refine, reuse };
  });
}

/** All that two strategies must share for their forms to be compared. */
function settingOf(competitor: Competitor): string {
  const { ordering = "amd", preconditioner = "none", refine = 0, reuse = "none" } = competitor;
  return JSON.stringify([ordering, preconditioner, refine, reuse, otherOptions(competitor)]);
}

/** What `ID:option=value` sets beyond the traits, such as a tolerance. */
export function otherOptions({ id }: Competitor): string[] {
  const [, ...options] = id.split(":");
  return options.filter((option) => !Object.hasOwn(ORDER, option.split("=")[0])).sort();
}

export function bothSides({ full, reduced }: Pick<Pairing, "full" | "reduced">): string[] {
  return [...full, ...reduced];
}

/**
 * Those among which a winner is named. Other people's libraries have other kernels, and some built-in strategies repeat
 * another on a single step: by choosing it, by updating its factor or by reusing its analysis. They contend only where
 * there would otherwise be no contest.
 */
export function contendersOf(lineup: Lineup): Lineup {
  const plain = lineup.filter(
    ({ origin, form, updates, reuse }) =>
      origin === "user" || (origin === "built-in" && form !== "chosen" && !updates && reuse !== "analysis"),
  );
  return plain.length > 1 ? plain : lineup;
}
