// A transform for the AssemblyScript compiler. It writes linalg/bindings.ts from the program that was just compiled, so
// that JavaScript cannot disagree with the kernels about a signature, the place of a field or the code of a choice.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { Transform } from "assemblyscript/transform";

const TARGET = new URL("../bindings.ts", import.meta.url);

/** The records that JavaScript reads, and the enumerations that it passes, each with the name of its constant. */
const RECORDS = { Matrix: "MATRIX", Analysis: "ANALYSIS", Scalars: "CG_SCALARS" };
const CHOICES = { Ordering: "ORDERINGS", Method: "METHODS" };

const HEAD = `// biome-ignore-all format: the build writes this file from linalg/wasm/, where each name is documented.

/** Of an array or a record in the kernels' memory, or 0 for none. */
type Address = number;
/** A boolean on its way in, 0 or 1 on its way out. */
type Flag = boolean | number;`;

export default class extends Transform {
  afterCompile() {
    const files = [...this.program.filesByName.values()].filter(({ source }) => !source.isLibrary);
    const declared = (name) => files.map((file) => file.members?.get(name)).find((each) => each?.name === name);
    const entry = files.find(({ source }) => source.simplePath === "exports");
    const parts = [
      HEAD,
      `export interface Kernels {\n${[...entry.exports].map(signature).join("\n")}\n}`,
      ...Object.entries(RECORDS).map(([name, constant]) => offsets(declared(name), constant)),
      ...Object.entries(CHOICES).map(([name, constant]) => choices(declared(name), constant)),
    ];
    const text = `${parts.join("\n\n")}\n`;
    if (!existsSync(TARGET) || readFileSync(TARGET, "utf8") !== text) writeFileSync(TARGET, text);
  }
}

function typeOf(type) {
  if (type.isReference || type.toString() === "usize") return "Address";
  return { bool: "Flag", void: "void" }[type.toString()] ?? "number";
}

function signature([name, prototype]) {
  const [compiled] = prototype.instances.values();
  const { parameterTypes, returnType } = compiled.signature;
  const parameters = parameterTypes.map((type, k) => `${compiled.getParameterName(k)}: ${typeOf(type)}`);
  return `  ${name}(${parameters.join(", ")}): ${typeOf(returnType)};`;
}

function offsets(prototype, constant) {
  const [record] = prototype.instances.values();
  const fields = prototype.declaration.members.filter((member) => !member.signature).map(({ name }) => name.text);
  const members = fields.map((field) => `${field}: ${record.offsetof(field)}`);
  return `/** The offset in bytes of each field of \`${prototype.name}\`. */
export const ${constant} = { ${members.join(", ")} } as const;`;
}

function choices({ name, declaration }, constant) {
  const names = declaration.values.map((value) => `"${value.name.text}"`);
  return `/** A kernel takes each by its position here. */
export const ${constant} = [${names.join(", ")}] as const;
export type ${name} = (typeof ${constant})[number];`;
}
