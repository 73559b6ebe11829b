import type { Chunk, Compilation, RuntimeGlobals, RuntimeModule } from 'webpack';
import { addRuntimeCode, generatedCodeOf } from '../../shared/runtime-code';

type Requirement = keyof typeof RuntimeGlobals;

/** Runtime modules that only define a function or wait for the app, and the requirements that shape their code. */
const DEFINERS = new Map<string, Requirement[]>([
  ['applied styles', []],
  ['chunk recovery', []],
  ['compat get default export', ['compatGetDefaultExport']],
  ['create fake namespace object', ['createFakeNamespaceObject']],
  ['define property getters', ['definePropertyGetters', 'definePropertyGettersFromArray']],
  ['harmony module decorator', ['harmonyModuleDecorator']],
  ['link prefetching', []],
  ['load script', []],
  ['make namespace object', ['makeNamespaceObject']],
  ['node module decorator', ['nodeModuleDecorator']],
]);

/** Those known to neither call nor wrap such a function before the entry runs. */
const INDEPENDENT_OF_DEFINERS = new Set([
  'async module',
  'base uri',
  'chunk loaded',
  'concatenation wrap',
  'css loading',
  'ensure chunk',
  'get css chunk filename',
  'get javascript chunk filename',
  'get mini-css chunk filename',
  'global',
  'hasOwnProperty shorthand',
  'jsonp chunk loading',
  'nonce',
  'publicPath',
  'route preloading',
  'set anonymous default export name',
]);

/**
 * The runtime's file names every lazy file, so each deploy renames it. In a build with one entry,
 * this moves code that no edit of a lazy page can change to `app`, the file of the entry's own code.
 */
export function slimRuntime(compilation: Compilation, app: Chunk | undefined): void {
  const { chunkGraph, compiler, entrypoints, outputOptions } = compilation;
  const [entry, other] = entrypoints.values();
  if (!app || !entry || other || outputOptions.chunkFormat !== 'array-push') return;
  const globals = compiler.webpack.RuntimeGlobals;
  const runtime = entry.getRuntimeChunk()!;
  const modules = [...chunkGraph.getChunkRuntimeModulesIterable(runtime)];
  if (!modules.every(({ name }) => DEFINERS.has(name) || INDEPENDENT_OF_DEFINERS.has(name))) return;

  // An older webpack lacks some of the requirements.
  const entryHas = (name: Requirement): boolean =>
    !globals[name] ||
    entry.chunks.some((chunk) => chunkGraph.getChunkRuntimeRequirements(chunk).has(globals[name]));
  const styleLoader = modules.find(loadsExtractedStyles);
  const preloads = modules.some(({ name }) => name === 'route preloading');
  const definers = modules.filter(
    ({ name }) => DEFINERS.get(name)?.every(entryHas) && !(preloads && name === 'load script'),
  );
  for (const module of [...definers, ...(styleLoader ? [styleLoader] : [])]) {
    chunkGraph.disconnectChunkAndModule(runtime, module);
    chunkGraph.disconnectChunkAndRuntimeModule(runtime, module);
    chunkGraph.connectChunkAndModule(app, module);
    chunkGraph.connectChunkAndRuntimeModule(app, module);
  }
  // webpack calls only the chunk handlers that it sees in the runtime's own file.
  const standIn = `${globals.ensureChunkHandlers}.miniCss = function () {};`;
  if (styleLoader) addRuntimeCode(compilation, runtime, 'css handler', 'STAGE_ATTACH', standIn);
}

function loadsExtractedStyles(module: RuntimeModule): boolean {
  return module.name === 'css loading' && generatedCodeOf(module).includes('.f.miniCss = ');
}
