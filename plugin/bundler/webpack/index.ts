import { preloadInPage } from '../../routes/in-page';
import type { Adapter } from '../shared/bundler';
import { emitterOf } from './emitter';
import { hashFileNames } from './file-names';
import { supplyMinifier } from './minify';
import { RENDERER } from './renderer';
import { WebpackModuleGraph } from './routes/module-graph';
import { splitByRoute } from './split';
import { startEntries } from './start';

export const WEBPACK: Adapter = {
  ModuleGraph: WebpackModuleGraph,
  renderer: RENDERER,
  emitter: emitterOf,
  nameFiles: hashFileNames,
  split: splitByRoute,
  addRuntimeCode(compiler, options, found) {
    preloadInPage(compiler, options.preloadInPage, found.routes);
    if (options.split !== false || options.transpile !== false) startEntries(compiler, found);
  },
  minify: supplyMinifier,
};
