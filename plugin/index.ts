import { attach } from './bundler';
import type { AnyCompiler } from './bundler/types';
import { describeStage, pageFinder } from './describe';
import { minifyScript, minifyStage } from './minify';
import { validateOptions, type H2SplitOptions } from './options';
import { pagesStage, readDocuments, warnOfRelativeUrls } from './pages';
import { hasScriptAfter, moveAhead, placeBlockingScript } from './pages/script-order';
import { measureTransfer, releaseStage } from './release';
import { reportStage } from './report';
import { routesStage } from './routes';
import { arrivalCode, runtimeStage, startCode } from './runtime';
import { splitStage } from './split';
import { transpileStage } from './transpile';

export type { H2SplitOptions, RouteOptions } from './options';

// The polyfills come in a file of their own, which needs what later stages do for the app's.
const POLYFILL_TOOLS = {
  startCode,
  arrivalCode,
  minifyScript,
  hasScriptAfter,
  placeBlockingScript,
};

export class H2SplitPlugin {
  readonly #options: H2SplitOptions;

  constructor(options: H2SplitOptions = {}) {
    this.#options = validateOptions(options);
  }

  apply(compiler: AnyCompiler): void {
    const options = this.#options;
    attach(compiler, options, (bundler) => {
      bundler.findRoutes(routesStage(options));

      bundler.split(splitStage(options));

      bundler.transpile(transpileStage(options.transpile, POLYFILL_TOOLS));

      bundler.addRuntimeCode(runtimeStage(options, moveAhead));

      bundler.minify(minifyStage);

      const findPages = pageFinder(readDocuments);
      bundler.fixPages(pagesStage(findPages));

      bundler.describe(describeStage(findPages, warnOfRelativeUrls));

      bundler.release(releaseStage(options));

      bundler.report(reportStage(options, measureTransfer));
    });
  }
}
