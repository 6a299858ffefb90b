import { join } from "node:path";
import { writeWholeFolder } from "../problems/files/write-whole.js";
import type { ReportOptions } from "./report-files.js";

/**
 * Writes the folder `report` of a stored run, over any earlier report, and gives the path of its page. It writes
 * all of its files or none.
 */
export async function writeReport(runFolder: string, options: ReportOptions = {}): Promise<string> {
  options.onProgress?.({ fraction: 0, activity: "report" });
  // Vega takes long to load, and every process that times a plugin imports this package.
  const [{ readPlannedRun }, { reportFiles }] = await Promise.all([
    import("../harness/store/read-run.js"),
    import("./report-files.js"),
  ]);
  const folder = join(runFolder, "report");
  writeWholeFolder(folder, await reportFiles(readPlannedRun(runFolder), options));
  options.onProgress?.({ fraction: 1, activity: "report: done" });
  return join(folder, "index.html");
}
