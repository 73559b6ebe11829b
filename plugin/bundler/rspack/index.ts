import type { Adapter } from '../shared/bundler';
import { emitterOf } from './emitter';
import { nameFiles } from './file-names';
import { supplyMinifier } from './minify';
import { RENDERER } from './renderer';
import { RspackModuleGraph } from './routes/module-graph';
import { splitByRoute } from './split';
import { renderStartup } from './startup';

export const RSPACK: Adapter = {
  ModuleGraph: RspackModuleGraph,
  renderer: RENDERER,
  emitter: emitterOf,
  nameFiles,
  split: splitByRoute,
  renderStartup,
  minify: supplyMinifier,
};
