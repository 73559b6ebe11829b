import type { AsyncDependenciesBlock as Block, Dependency, Module } from 'webpack';
import type * as routes from '../../../routes/module-graph';
import { ModuleGraphView } from '../../shared/routes/module-graph';
import { readDefinitions } from './definitions';
import { RequestLinks } from './module-links';

/** Rspack's blocks know only their dependencies, so the rest is worked out from those. */
export class RspackModuleGraph extends ModuleGraphView {
  readonly definitions = readDefinitions(this.compilation);
  readonly #blocksByModule = new Map<Module, Map<Dependency, Block>>();

  /** The errors of modules reach the compilation only later. */
  get hasErrors(): boolean {
    const { errors, modules, moduleGraph } = this.compilation;
    const isUnresolved = (dependency: Dependency): boolean =>
      /^(esm import|import\(\))$/.test(dependency.type) && !moduleGraph.getModule(dependency);
    const hasFailed = (module: Module & { error?: Error }): boolean =>
      Boolean(module.error) ||
      [module, ...module.blocks].some(({ dependencies }) => dependencies.some(isUnresolved));
    return errors.length > 0 || [...modules].some(hasFailed);
  }

  /** The files that extracted CSS names never have modules in this graph. */
  cachedAsset(file: string): routes.Module | undefined {
    const names = ({ buildInfo }: Module): boolean =>
      Object.keys(buildInfo?.assets ?? {}).length > 0 &&
      [...(buildInfo?.fileDependencies ?? [])].includes(file);
    return [...this.compilation.modules].some(names) ? this.standInFor(file) : undefined;
  }

  startsWorker({ dependencies }: Block): boolean {
    return dependencies.some(({ category }) => category === 'worker');
  }

  importerOf({ dependencies }: Block): Module {
    return this.compilation.moduleGraph.getParentModule(dependencies[0]!)!;
  }

  blockOf(dependency: Dependency, origin: Module): Block | undefined {
    if (!this.#blocksByModule.has(origin)) {
      const pairs = origin.blocks.flatMap((it) => it.dependencies.map((own) => [own, it] as const));
      this.#blocksByModule.set(origin, new Map(pairs));
    }
    return this.#blocksByModule.get(origin)!.get(dependency);
  }

  linksOf(module: Module): routes.ModuleLinks {
    return new RequestLinks(module, this);
  }
}
