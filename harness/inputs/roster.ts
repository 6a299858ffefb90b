/** The strategies that one command may run: ours, and those that the user named on this command line. */
import { resolve } from "node:path";
import { InputError, unknownName } from "../../problems/input-error.js";
import { configure } from "../../strategies/configure.js";
import type { ExternalStrategy, Strategy, StrategyOptions } from "../../strategies/contract.js";
import { externalStrategy } from "../../strategies/peers/external.js";
import { PEERS, STRATEGIES } from "../../strategies/registry.js";
import { traitsOf } from "../../strategies/traits.js";
import type { Sandbox } from "../isolation/sandbox.js";
import { fingerprintOfFile } from "../plan/file-fingerprint.js";
import { type CodeOptions, DEFAULTS, type LimitOptions } from "../plan/options.js";
import type { Plan, Settings } from "../plan/plan.js";
import type { StoredTraits } from "../store/strategy-traits.js";
import type { PluginFile, StrategySource } from "../workers/load-strategy.js";

import { inspectInput } from "./inspect-input.js";
import { expandLists, optionValue } from "./option-lists.js";

export type Runnable =
  /** `inWorkspace`: it keeps all its storage there, so that is all the memory there is to count. */
  | { readonly kind: "module"; readonly source: StrategySource; readonly inWorkspace: boolean }
  | { readonly kind: "external"; readonly strategy: ExternalStrategy };

type Described = Pick<Strategy, "id" | "description" | "options" | "traits">;
type Entry = { readonly strategy: Described | ExternalStrategy; readonly plugin?: PluginFile };

const PEER_IDS = PEERS.map(({ id }) => id);

/** `naive-full` for `naive-full:ordering=natural`. */
export function baseOf(id: string): string {
  return id.split(":")[0];
}

export class Roster {
  readonly plugins: Plan["plugins"] = [];
  readonly externals: Plan["externals"] = [];
  private readonly entries = new Map<string, Entry>(
    [...STRATEGIES, ...PEERS].map((each) => [each.id, { strategy: each }]),
  );

  /** Plugins are loaded in a child process, never in this one. */
  static async load(sandbox: Sandbox, options: CodeOptions & LimitOptions): Promise<Roster> {
    const { plugin = [], external = [], timeout = DEFAULTS.timeout } = options;
    const roster = new Roster();
    for (const file of new Set(plugin)) {
      const cache = sandbox.newPath();
      const { strategies, imports } = await inspectInput({ sandbox, timeout }, file, "describePlugin", { file, cache });
      for (const strategy of strategies) roster.add({ strategy, plugin: { file: resolve(file), cache } }, file);
      const ids = strategies.map(({ id }) => id);
      roster.plugins.push({ file, ids, fingerprint: fingerprintOfFile(file), imports });
    }
    for (const pair of new Set(external)) {
      const [, id, command] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
      if (id === undefined) throw new InputError(`--external=${pair}: write it as --external=NAME=COMMAND`);
      roster.add({ strategy: externalStrategy(id, command) }, "--external");
      roster.externals.push({ id, command });
    }
    return roster;
  }

  /** The ids that came from `--plugin` and `--external`. */
  get userIds(): string[] {
    return [...this.plugins.flatMap(({ ids }) => ids), ...this.externals.map(({ id }) => id)];
  }

  has(id: string): boolean {
    return this.entries.has(baseOf(id));
  }

  /** The ids that a list of strategies stands for, where an option may have a list of values. */
  expand(items: readonly string[]): string[] {
    return expandLists(items, (base) => {
      const strategy = this.entries.get(base)?.strategy;
      return strategy && defaultsOf(strategy);
    });
  }

  /** Throws an `InputError` for an unknown name or option. */
  find(id: string, { ordering }: Pick<Settings, "ordering">): Runnable {
    const [base, ...settings] = id.split(":");
    const entry = this.entries.get(base);
    if (entry === undefined) throw unknownName("strategy", base, [...this.entries.keys()]);
    const { strategy, plugin } = entry;
    if ("locate" in strategy) {
      if (settings.length > 0) throw new InputError(`${base} has no options`);
      return { kind: "external", strategy };
    }
    const defaults = defaultsOf(strategy);
    const ordered = plugin === undefined && "ordering" in defaults && defaults.ordering !== ordering;
    const changes = { ...(ordered ? { ordering } : {}), ...parseSettings(id, settings, defaults) };
    configure(strategy as Strategy, id, changes);
    const source: StrategySource = { id, base, changes, origin: plugin ?? "registry" };
    return { kind: "module", source, inWorkspace: STRATEGIES.some((builtIn) => builtIn === strategy) };
  }

  /** What a run stores of these ids, under their settings. A plugin's traits may be code, so those are worked out in a child. */
  async traits(sandbox: Sandbox, ids: readonly string[], settings: Settings): Promise<Record<string, StoredTraits>> {
    const traitsOfId = async (id: string): Promise<StoredTraits> => {
      const runnable = this.find(id, settings);
      const { strategy, plugin } = this.entries.get(baseOf(id)) as Entry;
      const origin = this.userIds.includes(strategy.id) ? "user" : PEER_IDS.includes(strategy.id) ? "peer" : "built-in";
      const source = runnable.kind === "module" ? runnable.source : undefined;
      const options = storable({ ...defaultsOf(strategy), ...source?.changes });
      const facts = { origin, description: strategy.description || undefined, base: strategy.id, options } as const;
      if (source === undefined || Object.keys(source.changes).length === 0) return { ...traitsOf(strategy), ...facts };
      const traits = plugin
        ? await inspectInput({ sandbox, timeout: settings.timeout }, plugin.file, "describeSetting", source)
        : traitsOf(configure(strategy as Strategy, id, source.changes));
      return { ...traits, ...facts };
    };
    const found: [string, StoredTraits][] = [];
    for (const id of ids) found.push([id, await traitsOfId(id)]);
    return Object.fromEntries(found);
  }

  private add(entry: Entry, file: string): void {
    const { id } = entry.strategy;
    if (id === "" || id === "all" || id !== id.trim() || /[,:\p{Cc}]/u.test(id)) {
      const rule = 'it must not be empty or "all", hold a comma or a colon, or have spaces at its ends';
      throw new InputError(`${JSON.stringify(id)} cannot name a strategy: ${rule}`, { file });
    }
    if (this.entries.has(id))
      throw new InputError(`there is a strategy "${id}" already: choose another name`, { file });
    this.entries.set(id, entry);
  }
}

function defaultsOf(strategy: Entry["strategy"]): StrategyOptions {
  return ("options" in strategy && strategy.options) || {};
}

/** JSON has no infinity, which is a natural default for a limit. */
function storable(options: StrategyOptions): StrategyOptions {
  const isInfinite = (value: unknown): boolean => typeof value === "number" && !Number.isFinite(value);
  return Object.fromEntries(Object.entries(options).map(([name, x]) => [name, isInfinite(x) ? String(x) : x]));
}

function parseSettings(id: string, settings: readonly string[], defaults: StrategyOptions): StrategyOptions {
  const pairs = settings.map((setting) => {
    const [, name, text] = /^([^=]+)=(.+)$/.exec(setting) ?? [];
    if (name === undefined) throw new InputError(`"${id}": write a setting as ${baseOf(id)}:OPTION=VALUE`);
    return [name, optionValue(text, defaults[name])];
  });
  return Object.fromEntries(pairs);
}
