import type { Adapter } from '../shared/bundler';
import { emitterOf } from './emitter';
import { hashFileNames } from './file-names';
import { supplyMinifier } from './minify';
import { RENDERER } from './renderer';
import { WebpackModuleGraph } from './routes/module-graph';
import { addRuntimeCode } from './runtime';
import { splitByRoute } from './split';

export const WEBPACK: Adapter = {
  ModuleGraph: WebpackModuleGraph,
  renderer: RENDERER,
  emitter: emitterOf,
  nameFiles: hashFileNames,
  split: splitByRoute,
  addRuntimeCode,
  minify: supplyMinifier,
};
