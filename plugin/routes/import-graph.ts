import type { ImportCall, Module } from './module-graph';

type Parent = ImportCall | Module;

/** The entries and `import()` calls that bring a module with them. */
export interface Origins {
  entries: string[];
  importCalls: ImportCall[];
}

/** Who loads a module, answered from the module graph, before there are chunks. */
export class ImportGraph {
  readonly #entriesByModule = new Map<Module, string[]>();
  readonly #originsByModule = new Map<Module, Origins>();
  readonly #reachingByModule = new Map<Module, string[]>();
  readonly entries: string[];

  constructor(entries: Map<string, Module[]>) {
    this.entries = [...entries.keys()];
    for (const [name, modules] of entries) {
      for (const module of modules) {
        this.#entriesByModule.set(module, [...(this.#entriesByModule.get(module) ?? []), name]);
      }
    }
  }

  /** The `import()` calls that name the module itself. */
  callsLoading(module: Module): ImportCall[] {
    return inStableOrder(module.parents.filter(isLazy));
  }

  originsOf(module: Module): Origins {
    let origins = this.#originsByModule.get(module);
    if (origins) return origins;

    const importCalls = new Set<ImportCall>();
    const ancestors = new Set([module]);
    for (const ancestor of ancestors) {
      for (const parent of ancestor.parents) {
        if (isLazy(parent)) importCalls.add(parent);
        else if (!isImportCall(parent)) ancestors.add(parent);
      }
    }
    const entries = new Set([...ancestors].flatMap((it) => this.#entriesByModule.get(it) ?? []));
    origins = {
      entries: this.#inConfigOrder(entries),
      importCalls: inStableOrder([...importCalls]),
    };
    this.#originsByModule.set(module, origins);
    return origins;
  }

  /** The entries from which the module can be loaded, at once or by any chain of `import()`. */
  entriesReaching(module: Module): string[] {
    let reaching = this.#reachingByModule.get(module);
    if (reaching) return reaching;

    const entries = new Set<string>();
    const importers = new Set([module]);
    for (const importer of importers) {
      const origins = this.originsOf(importer);
      origins.entries.forEach((name) => entries.add(name));
      origins.importCalls.forEach((importCall) => importers.add(importCall.importer));
    }
    reaching = this.#inConfigOrder(entries);
    this.#reachingByModule.set(module, reaching);
    return reaching;
  }

  /**
   * The `import()` calls that must run for the module to be there, after those in `loaded`.
   * Undefined where there are several ways, or none.
   */
  chainTo(module: Module, loaded: ImportCall[], entries: string[]): ImportCall[] | undefined {
    const chainsByModule = new Map<Module, ImportCall[][]>();
    const follow = (target: Module): ImportCall[][] => {
      const origins = this.originsOf(target);
      const isThere =
        origins.entries.some((name) => entries.includes(name)) ||
        origins.importCalls.some((importCall) => loaded.includes(importCall));
      if (isThere) return [[]];

      if (!chainsByModule.has(target)) {
        // A way that leads through the target itself is none, and two are as bad as many.
        chainsByModule.set(target, []);
        const chains = origins.importCalls.flatMap((importCall) =>
          follow(importCall.importer).map((chain) => [...chain, importCall]),
        );
        chainsByModule.set(target, chains.slice(0, 2));
      }
      return chainsByModule.get(target)!;
    };
    const chains = follow(module);
    return chains.length === 1 ? chains[0] : undefined;
  }

  /** These modules, and those that pass `test` and lead to one of them. */
  ancestorsOf(modules: Module[], test: (module: Module) => boolean, lazily = false): Set<Module> {
    const ancestors = new Set(modules);
    for (const ancestor of ancestors) {
      for (const parent of ancestor.parents) {
        const module = isImportCall(parent) ? lazily && parent.importer : parent;
        if (module && test(module)) ancestors.add(module);
      }
    }
    return ancestors;
  }

  #inConfigOrder(names: Set<string>): string[] {
    return this.entries.filter((name) => names.has(name));
  }
}

function isImportCall(parent: Parent): parent is ImportCall {
  return 'importer' in parent;
}

/** A worker's code never runs in the page. */
function isLazy(parent: Parent): parent is ImportCall {
  return isImportCall(parent) && !parent.isWorker;
}

/** Parents come in the order in which modules happened to finish building. */
function inStableOrder(importCalls: ImportCall[]): ImportCall[] {
  return importCalls.sort((a, b) => {
    const [first, second] = [a.importer, b.importer];
    if (first === second) return first.importCalls.indexOf(a) - first.importCalls.indexOf(b);
    return first.identifier < second.identifier ? -1 : 1;
  });
}
