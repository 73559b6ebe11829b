import type { Compilation, Dependency, Module } from 'webpack';
import { moduleName, packageOf, partsOf } from '../contents';
import type { ReportModule } from './types';

/** Numbers the build's modules by name, with their imports as they were before concatenation. */
export class ModuleList {
  readonly modules: ReportModule[] = [];
  readonly #indexes = new Map<string, number>();
  readonly #compilation: Compilation;

  constructor(compilation: Compilation) {
    this.#compilation = compilation;
    const all = [...new Set([...compilation.modules].flatMap(partsOf))];
    // Sorted, because webpack lists modules in the order in which they happened to finish.
    for (const name of all.map((module) => moduleName(compilation, module)).sort()) {
      this.indexOfName(name);
    }
    for (const module of all) {
      const { imports } = this.modules[this.indexOf(module)]!;
      imports.push(...this.targetsOf(module.dependencies));
    }
    for (const module of this.modules) {
      module.imports = [...new Set(module.imports)].sort((a, b) => a - b);
    }
  }

  indexOf(module: Module): number {
    return this.indexOfName(moduleName(this.#compilation, module));
  }

  indexOfName(name: string): number {
    if (!this.#indexes.has(name)) {
      this.#indexes.set(name, this.modules.length);
      this.modules.push({ name, package: packageOf(name), imports: [] });
    }
    return this.#indexes.get(name)!;
  }

  /** An import that tree shaking has made idle brings nothing onto a route. */
  targetsOf(dependencies: readonly Dependency[]): number[] {
    return dependencies.flatMap((dependency) => {
      const connection = this.#compilation.moduleGraph.getConnection(dependency);
      const isLive = connection?.module && !connection.weak && connection.isActive(undefined);
      return isLive ? this.indexOf(connection.module!) : [];
    });
  }
}
