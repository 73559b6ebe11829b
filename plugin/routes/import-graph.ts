import type { AsyncDependenciesBlock, Compilation, Module } from 'webpack';

export type Block = AsyncDependenciesBlock;
type Parent = Block | Module;

/** The entries and `import()` calls that bring a module with them. */
export interface Origins {
  entries: string[];
  blocks: Block[];
}

/** Who loads a module, answered from the module graph, before there are chunks. */
export class ImportGraph {
  readonly #compilation: Compilation;
  readonly #entriesByModule = new Map<Module, string[]>();
  readonly #originsByModule = new Map<Module, Origins>();
  readonly #reachingByModule = new Map<Module, string[]>();
  readonly entries: string[];

  constructor(compilation: Compilation) {
    this.#compilation = compilation;
    this.entries = [...compilation.entries.keys()];
    for (const [name, { dependencies }] of compilation.entries) {
      for (const dependency of [...compilation.globalEntry.dependencies, ...dependencies]) {
        const module = compilation.moduleGraph.getModule(dependency);
        if (!module) continue;
        this.#entriesByModule.set(module, [...(this.#entriesByModule.get(module) ?? []), name]);
      }
    }
  }

  importerOf(block: Block): Module {
    return block.getRootBlock() as Module;
  }

  targetOf({ dependencies }: Block): Module | undefined {
    return dependencies.map((it) => this.#compilation.moduleGraph.getModule(it)).find(Boolean)!;
  }

  /** The `import()` calls that name the module itself. */
  blocksLoading(module: Module): Block[] {
    return inStableOrder(this.#parentsOf(module).filter(isLazy));
  }

  originsOf(module: Module): Origins {
    let origins = this.#originsByModule.get(module);
    if (origins) return origins;

    const blocks = new Set<Block>();
    const ancestors = new Set([module]);
    for (const ancestor of ancestors) {
      for (const parent of this.#parentsOf(ancestor)) {
        if (isLazy(parent)) blocks.add(parent);
        else if (!isBlock(parent)) ancestors.add(parent);
      }
    }
    const entries = new Set([...ancestors].flatMap((it) => this.#entriesByModule.get(it) ?? []));
    origins = { entries: this.#inConfigOrder(entries), blocks: inStableOrder([...blocks]) };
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
      origins.blocks.forEach((block) => importers.add(this.importerOf(block)));
    }
    reaching = this.#inConfigOrder(entries);
    this.#reachingByModule.set(module, reaching);
    return reaching;
  }

  /**
   * The `import()` calls that must run for the module to be there, after those in `loaded`.
   * Undefined where there are several ways, or none.
   */
  chainTo(module: Module, loaded: Block[], entries: string[]): Block[] | undefined {
    const chainsByModule = new Map<Module, Block[][]>();
    const follow = (target: Module): Block[][] => {
      const origins = this.originsOf(target);
      const isThere =
        origins.entries.some((name) => entries.includes(name)) ||
        origins.blocks.some((block) => loaded.includes(block));
      if (isThere) return [[]];

      if (!chainsByModule.has(target)) {
        // A way that leads through the target itself is none, and two are as bad as many.
        chainsByModule.set(target, []);
        const chains = origins.blocks.flatMap((block) =>
          follow(this.importerOf(block)).map((chain) => [...chain, block]),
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
      for (const parent of this.#parentsOf(ancestor)) {
        const module = isBlock(parent) ? lazily && this.importerOf(parent) : parent;
        if (module && test(module)) ancestors.add(module);
      }
    }
    return ancestors;
  }

  #inConfigOrder(names: Set<string>): string[] {
    return this.entries.filter((name) => names.has(name));
  }

  #parentsOf(module: Module): Parent[] {
    const { moduleGraph } = this.#compilation;
    const parents = new Set<Parent>();
    for (const { dependency, originModule, weak } of moduleGraph.getIncomingConnections(module)) {
      if (!dependency || !originModule || weak) continue;
      parents.add((moduleGraph.getParentBlock(dependency) as Parent | undefined) ?? originModule);
    }
    return [...parents];
  }
}

function isBlock(parent: Parent): parent is Block {
  return 'groupOptions' in parent;
}

/** A worker is a block too, but its code never runs in the page. */
function isLazy(parent: Parent): parent is Block {
  return isBlock(parent) && !parent.groupOptions.entryOptions;
}

/** Connections come in the order in which modules happened to finish building. */
function inStableOrder(blocks: Block[]): Block[] {
  return blocks.sort((a, b) => {
    const [first, second] = [a.getRootBlock() as Module, b.getRootBlock() as Module];
    if (first === second) return first.blocks.indexOf(a) - first.blocks.indexOf(b);
    return first.identifier() < second.identifier() ? -1 : 1;
  });
}
