import { unknownName } from "../input-error.js";
import { denseRow } from "./dense-row.js";
import type { Family } from "./family.js";
import { mesh } from "./mesh.js";
import { mostlyActive } from "./mostly-active.js";
import { pairwise } from "./pairwise.js";
import { randomSparse } from "./random-sparse.js";
import { semiInfinite } from "./semi-infinite.js";
import { spline } from "./spline.js";

export type { Family, FamilyParameters, OwnParameters } from "./family.js";

export const FAMILIES: readonly Family[] = [semiInfinite, spline, pairwise, mesh, mostlyActive, denseRow, randomSparse];

/** The family called `name`. A misspelt name throws an `InputError` that lists the valid ones. */
export function findFamily(name: string): Family {
  const names = FAMILIES.map((family) => family.name);
  if (!names.includes(name)) throw unknownName("family", name, names);
  return FAMILIES[names.indexOf(name)];
}
