import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { accessing } from "../problems/formats/text.js";
import type { ReportOptions } from "./report-files.js";

/**
 * Writes the folder `report` of a stored run, over any earlier report, and gives the path of its page. Each file is
 * written whole or not at all.
 */
export async function writeReport(runFolder: string, options: ReportOptions = {}): Promise<string> {
  options.onProgress?.({ fraction: 0, activity: "report" });
  // Vega takes long to load, and every process that times a plugin imports this package.
  const [{ readRun }, { replaceFile }, { reportFiles }] = await Promise.all([
    import("../harness/store/read-run.js"),
    import("../harness/store/files.js"),
    import("./report-files.js"),
  ]);
  const files = await reportFiles(readRun(runFolder), options);
  const folder = join(runFolder, "report");
  accessing(folder, () => mkdirSync(join(folder, "charts"), { recursive: true }));
  for (const [path, text] of files) replaceFile(join(folder, path), text);
  options.onProgress?.({ fraction: 1, activity: "report: done" });
  return join(folder, "index.html");
}
