// Runs one of the scripts at the top of benchmarks/. Usage: npm run benchmark -- NAME [OPTIONS]
import { readdirSync } from "node:fs";

const names = readdirSync(new URL("../benchmarks", import.meta.url))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.slice(0, -".ts".length));
// The script then finds its own options where it expects them.
const [name] = process.argv.splice(2, 1);

if (names.includes(name)) {
  await import(`../dist/benchmarks/${name}.js`);
} else {
  console.error(`Usage: npm run benchmark -- NAME [OPTIONS]\nNAME is one of: ${names.join(", ")}`);
  process.exitCode = 2;
}
