import type { Compilation, Compiler, Entrypoint } from 'webpack';
import { entriesWithWrittenTags } from './bundler/webpack/entries';
import { hashFileNames } from './bundler/webpack/file-names';
import { startEntries } from './bundler/webpack/start';
import { readUserConfig } from './defaults';
import { emit } from './emit';
import { supplyMinifier } from './minify';
import { validateOptions, type H2SplitOptions } from './options';
import { readRouteOption } from './options/routes';
import { findRoutes } from './routes';
import { splitByRoute } from './split';
import { acceptWarnings, PLUGIN_NAME } from './stage';
import { transpile } from './transpile';

export type { H2SplitOptions, RouteOptions } from './options';

export class H2SplitPlugin {
  readonly #options: H2SplitOptions;

  constructor(options: H2SplitOptions = {}) {
    this.#options = validateOptions(options);
  }

  apply(compiler: Compiler): void {
    const options = this.#options;
    const userConfig = readUserConfig(compiler.options);
    acceptWarnings(compiler, options.acceptWarnings);

    // The first hook after webpack's defaults, and the last before it acts on them.
    compiler.hooks.environment.tap(PLUGIN_NAME, () => {
      if (compiler.platform.node) return;
      const routed = readRouteOption(options.routes).flatMap(({ load = [] }) => load);
      const withWrittenTags = (compilation: Compilation): Entrypoint[] =>
        entriesWithWrittenTags(compilation, routed);
      hashFileNames(compiler, userConfig, withWrittenTags);

      const routes = findRoutes(compiler, options);
      const split = splitByRoute(compiler, options.split, { routes, withWrittenTags }, userConfig);
      const { uses, gates } = transpile(compiler, options.transpile, userConfig);
      if (options.split !== false || options.transpile !== false) {
        startEntries(compiler, { parts: split.parts, polyfills: gates });
      }
      supplyMinifier(compiler, userConfig);
      emit(compiler, options, { routes, decisions: split.decisions, polyfills: uses }, userConfig);
    });
  }
}
