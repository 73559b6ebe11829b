import type { Adapter } from '../shared/bundler';
import { emitterOf } from './emitter';
import { nameFiles } from './file-names';
import { supplyMinifier } from './minify';
import { RENDERER } from './renderer';
import { WebpackModuleGraph } from './routes/module-graph';
import { splitByRoute } from './split';
import { renderStartup } from './startup';

export const WEBPACK: Adapter = {
  ModuleGraph: WebpackModuleGraph,
  renderer: RENDERER,
  emitter: emitterOf,
  nameFiles,
  split: splitByRoute,
  renderStartup,
  minify: supplyMinifier,
};
