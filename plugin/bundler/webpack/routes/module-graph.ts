import path from 'node:path';
import type { AsyncDependenciesBlock as Block, Dependency, Module } from 'webpack';
import type * as routes from '../../../routes/module-graph';
import { ModuleGraphView } from '../../shared/routes/module-graph';
import { DependencyLinks } from './module-links';

export class WebpackModuleGraph extends ModuleGraphView {
  get hasErrors(): boolean {
    const { errors, modules } = this.compilation;
    return errors.length > 0 || [...modules].some((module) => module.getNumberOfErrors() > 0);
  }

  /** Extracted CSS that comes from the cache carries the files that it names, but not their modules. */
  cachedAsset(file: string): routes.Module | undefined {
    for (const { buildInfo } of this.compilation.modules) {
      for (const [filename, info] of buildInfo?.assetsInfo ?? []) {
        const source = info?.sourceFilename?.replace(/\?.*/, '');
        if (source !== undefined && path.resolve(this.context, source) === file)
          return this.standInFor(file, filename);
      }
    }
    return undefined;
  }

  startsWorker(block: Block): boolean {
    return Boolean(block.groupOptions.entryOptions);
  }

  importerOf(block: Block): Module {
    return block.getRootBlock() as Module;
  }

  blockOf(dependency: Dependency): Block | undefined {
    const parent = this.compilation.moduleGraph.getParentBlock(dependency);
    return parent && 'groupOptions' in parent ? (parent as Block) : undefined;
  }

  linksOf(module: Module): routes.ModuleLinks {
    return new DependencyLinks(module, this);
  }
}
