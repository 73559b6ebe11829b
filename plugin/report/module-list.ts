import { packageOf } from './contents';
import type { Modules } from './modules';
import type { ReportModule } from './types';

/** Numbers the build's modules by name, with their imports as they were before concatenation. */
export class ModuleList {
  readonly modules: ReportModule[] = [];
  readonly #indexes = new Map<string, number>();

  constructor(modules: Modules) {
    const all = modules.all();
    // Sorted, because a bundler lists modules in the order in which they happened to finish.
    for (const name of all.map((module) => module.name).sort()) this.indexOf(name);
    for (const { name, imports } of all) {
      this.modules[this.indexOf(name)]!.imports.push(...this.indexesOf(imports));
    }
    for (const module of this.modules) {
      module.imports = [...new Set(module.imports)].sort((a, b) => a - b);
    }
  }

  indexOf(name: string): number {
    if (!this.#indexes.has(name)) {
      this.#indexes.set(name, this.modules.length);
      this.modules.push({ name, package: packageOf(name), imports: [] });
    }
    return this.#indexes.get(name)!;
  }

  indexesOf(names: string[]): number[] {
    return names.map((name) => this.indexOf(name));
  }
}
