import type { CommandModule } from "yargs";
import type { SifFolder, SifSummary } from "../../problems/formats/sif/folder.js";
import { describeParameters } from "../../problems/formats/sif/settings.js";
import { table } from "../terminal.js";

/** The marked parameters or, in a file that marks none, the first few. */
function parametersOf({ parameters }: SifSummary): string {
  const marked = parameters.filter((parameter) => parameter.marked);
  return marked.length > 0 ? `*${describeParameters(marked)}` : describeParameters(parameters, 4);
}

function sifSection(sif: SifFolder | undefined): string {
  if (sif === undefined) return "SIF files: set MASTSIF to a folder of them, and their names are problems too";
  if (sif.problems.length === 0) return `SIF files: ${sif.error ?? `there are none in ${sif.folder} (MASTSIF)`}`;
  return table(
    ["SIF file in $MASTSIF", "classification", "parameters (* is what --size sets)"],
    sif.problems.map((file) => [file.name, file.classification ?? "", file.error ?? parametersOf(file)]),
  );
}

export const listCommand: CommandModule<object, { json?: boolean }> = {
  command: "list",
  describe: "Name the strategies, families, problems and presets, and the SIF files in $MASTSIF",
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
        all.families.map(({ name, description, defaults, parameters = {} }) => [
          name,
          withLine(withLine(description, "by default", lists(defaults)), "parameters", lists(parameters)),
        ]),
      ),
      table(
        ["Problem", ">size", ""],
        all.problems.map(({ name, size, description }) => [name, String(size), description]),
      ),
      sifSection(all.sif),
      `Presets: ${all.presets.join(", ")}`,
    ];
    console.log(sections.join("\n\n"));
  },
};
