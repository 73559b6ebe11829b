import type { Chunk, Compilation, Compiler, Module } from 'webpack';
import { PLUGIN_NAME, type PerBuild } from '../../bundler/webpack/diagnostics';
import { resourceOf } from '../../bundler/webpack/routes/resource';
import type { WebpackRoute as Route } from '../../bundler/webpack/routes/types';
import { routesOfRuntime } from './route-files';
import { preloaderScript, type Preloader } from './script';

/**
 * Lets the page request a route's files itself. The code goes into webpack's runtime, which runs
 * before the entry's main script has arrived, and needs no inline script.
 */
export function preloadInPage(
  compiler: Compiler,
  option: boolean | undefined,
  routesOf: PerBuild<Route[]>,
): void {
  const { RuntimeGlobals, RuntimeModule } = compiler.webpack;

  class PreloaderModule extends RuntimeModule {
    constructor(private readonly describe: () => Preloader) {
      // Last, when the public path, the file names and their integrity hashes are defined.
      super('route preloading', RuntimeModule.STAGE_TRIGGER);
    }

    override generate(): string {
      const script = preloaderScript(this.describe(), RuntimeGlobals);
      return script && `if (typeof document !== "undefined") (function () {\n${script}\n})();`;
    }
  }

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    let uses: { isImported: boolean; movesPublicPath: boolean } | undefined;

    compilation.hooks.additionalTreeRuntimeRequirements.tap(
      PLUGIN_NAME,
      (runtime, requirements) => {
        const routes = routesOf(compilation);
        if (routes.length === 0 || !runtime.hasAsyncChunks() || runtime.getEntryOptions()?.worker)
          return;
        const { isImported, movesPublicPath } = (uses ??= {
          isImported: [...compilation.modules].some(isBrowserExport),
          movesPublicPath: [...compilation.modules].some(assignsPublicPath),
        });
        // Until the entry has set the public path, every URL would be wrong.
        const atStart = {
          path: option === true && !movesPublicPath,
          hash: option !== false && !movesPublicPath && routes.some(({ hash }) => hash),
        };
        if (!isImported && !atStart.path && !atStart.hash) return;

        requirements.add(RuntimeGlobals.publicPath).add(RuntimeGlobals.getChunkScriptFilename);
        const describe = (): Preloader =>
          describePreloader(compilation, runtime, routes, { atStart, onDemand: isImported });
        compilation.addRuntimeModule(runtime, new PreloaderModule(describe));
      },
    );
  });
}

function describePreloader(
  compilation: Compilation,
  runtime: Chunk,
  routes: Route[],
  { atStart, onDemand }: Pick<Preloader, 'atStart' | 'onDemand'>,
): Preloader {
  const { chunkLoading, scriptType, crossOriginLoading } = compilation.outputOptions;
  const tableOf = (hash: boolean, isWanted: boolean): Preloader['pathRoutes'] =>
    routesOfRuntime(
      compilation,
      runtime,
      routes.filter((route) => isWanted && route.hash === hash),
    );
  const tagType = scriptType === 'module' ? 'module-tag' : 'classic';
  return {
    pathRoutes: tableOf(false, atStart.path || onDemand),
    hashRoutes: tableOf(true, atStart.hash || onDemand),
    atStart,
    onDemand,
    scripts:
      (runtime.getEntryOptions()?.chunkLoading ?? chunkLoading) === 'import' ? 'import' : tagType,
    crossOrigin: crossOriginLoading ?? false,
  };
}

function isBrowserExport(module: Module): boolean {
  const isNamedSo = /[\\/]lib[\\/]browser[\\/]index\.js$/.test(resourceOf(module) ?? '');
  return isNamedSo && textOf(module).includes('h2split');
}

function assignsPublicPath(module: Module): boolean {
  const mentionsIt = module.presentationalDependencies?.some(
    (dependency) => 'expression' in dependency && dependency.expression === '__webpack_require__.p',
  );
  return Boolean(mentionsIt) && /__webpack_public_path__\s*\+?=[^=]/.test(textOf(module));
}

function textOf(module: Module): string {
  return module.originalSource()?.source().toString() ?? '';
}
