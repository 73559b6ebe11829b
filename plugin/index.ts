import type { Compiler } from 'webpack';
import { attach } from './bundler';
import { describeStage, pageFinder } from './describe';
import { validateOptions, type H2SplitOptions } from './options';
import { routesStage } from './routes';
import { splitStage } from './split';
import { pagesStage, readDocuments, warnOfRelativeUrls } from './pages';
import { measureTransfer, releaseStage } from './release';
import { reportStage } from './report';

export type { H2SplitOptions, RouteOptions } from './options';

export class H2SplitPlugin {
  readonly #options: H2SplitOptions;

  constructor(options: H2SplitOptions = {}) {
    this.#options = validateOptions(options);
  }

  apply(compiler: Compiler): void {
    const options = this.#options;
    attach(compiler, options, (bundler) => {
      bundler.findRoutes(routesStage(options));

      bundler.split(splitStage(options));

      bundler.transpile();

      bundler.addRuntimeCode();

      bundler.minify();

      const findPages = pageFinder(readDocuments);
      bundler.fixPages(pagesStage(findPages));

      bundler.describe(describeStage(findPages, warnOfRelativeUrls));

      bundler.release(releaseStage(options));

      bundler.report(reportStage(options, measureTransfer));
    });
  }
}
