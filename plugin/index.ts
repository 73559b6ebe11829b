import type { Compiler } from 'webpack';
import { applyOutputDefaults, readUserConfig } from './defaults';
import { emit } from './emit';
import { supplyMinifier } from './minify';
import { validateOptions, type H2SplitOptions } from './options';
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
      applyOutputDefaults(compiler.options, userConfig);

      const routes = findRoutes(compiler, options);
      const decisions = splitByRoute(compiler, options.split, routes, userConfig);
      const polyfills = transpile(compiler, options.transpile, userConfig);
      supplyMinifier(compiler, userConfig);
      emit(compiler, options, { routes, decisions, polyfills }, userConfig);
    });
  }
}
