import { type Analysis, isSurvey } from "../analysis/analysis.js";
import type { Section } from "../sections/section.js";
import { failuresSection } from "./failures.js";
import { formsSection } from "./forms.js";
import { gainSection } from "./gain.js";
import { librariesSection } from "./libraries.js";
import { updatingSection } from "./updating.js";

const QUESTIONS = [gainSection, librariesSection, formsSection, updatingSection, failuresSection];

/** Those that the run can answer. They pool groups of real problems, so it must have several. */
export function questionsOf(run: Analysis): Section[] {
  const real = { ...run, instances: [...run.instances, ...run.raw].filter(({ problem }) => problem) };
  return isSurvey(real) ? QUESTIONS.flatMap((question) => question(run) ?? []) : [];
}
