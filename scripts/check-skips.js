// Fails if vitest's JSON report shows a test that did not run. Usage: node scripts/check-skips.js REPORT
import { readFileSync } from "node:fs";

/** @type {{ testResults: { assertionResults: { fullName: string, status: string }[] }[] }} */
const report = JSON.parse(readFileSync(process.argv[2], "utf8"));
const tests = report.testResults.flatMap((file) => file.assertionResults);
const skipped = tests.filter(({ status }) => status !== "passed" && status !== "failed");

// The corpus is third-party data that no script can install. Its tests have the word in their names.
const faults = skipped.filter(({ fullName }) => process.env.SLACKBENCH_CORPUS || !/corpus/i.test(fullName));
for (const { fullName } of faults) console.error(`Did not run: ${fullName}`);

const count = (/** @type {string} */ status) => tests.filter((test) => test.status === status).length;
console.log(
  `${count("passed")} passed, ${count("failed") + faults.length} failed, ${skipped.length - faults.length} skipped`,
);
process.exitCode = faults.length > 0 || tests.length === 0 ? 1 : 0;
