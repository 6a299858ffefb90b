import type { CommandModule } from "yargs";
import { table } from "../terminal.js";

export const listCommand: CommandModule<object, { json?: boolean }> = {
  command: "list",
  describe: "Name the strategies, families, problems and presets",
  builder: (yargs) =>
    yargs
      .options({ json: { type: "boolean", describe: "Print one JSON object" } })
      .example("$0 list", "every name that the other commands take"),
  async handler({ json }) {
    const { catalogue } = await import("../../harness/catalogue.js");
    const all = catalogue();
    if (json) return console.log(JSON.stringify(all));

    const lists = (values: object): string =>
      Object.entries(values)
        .map(([name, value]) => `${name}=${value}`)
        .join(" ");
    const withLine = (text: string, label: string, line: string): string =>
      line ? `${text}\n  ${label}: ${line}` : text;
    const sections = [
      table(
        ["Strategy (* runs by default)", ""],
        all.strategies.map(({ id, description, options, byDefault }) => [
          byDefault ? `${id} *` : id,
          withLine(description, "options", lists(options)),
        ]),
      ),
      table(
        ["Peer (runs when named)", ""],
        all.peers.map(({ id, description }) => [id, description]),
      ),
      table(
        ["Family", ""],
        all.families.map(({ name, description, defaults }) => [
          name,
          withLine(description, "by default", lists(defaults)),
        ]),
      ),
      table(
        ["Problem", ">size", ""],
        all.problems.map(({ name, size, description }) => [name, String(size), description]),
      ),
      `Presets: ${all.presets.join(", ")}`,
    ];
    console.log(sections.join("\n\n"));
  },
};
