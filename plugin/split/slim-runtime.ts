import type { Compilation, RuntimeGlobals } from 'webpack';

type Requirement = keyof typeof RuntimeGlobals;

/** Runtime modules that only define a function, and the requirements that shape their code. */
const DEFINERS = new Map<string, Requirement[]>([
  ['compat get default export', ['compatGetDefaultExport']],
  ['create fake namespace object', ['createFakeNamespaceObject']],
  ['define property getters', ['definePropertyGetters', 'definePropertyGettersFromArray']],
  ['harmony module decorator', ['harmonyModuleDecorator']],
  ['load script', []],
  ['make namespace object', ['makeNamespaceObject']],
  ['node module decorator', ['nodeModuleDecorator']],
]);

/** Those known to neither call nor wrap such a function before the entry runs. */
const BYSTANDERS = new Set([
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
 * The runtime's file names every lazy file, so each deploy renames it. Where one entry has the
 * runtime to itself, this moves code that no edit of a lazy page can change into the entry's file.
 */
export function slimRuntime(compilation: Compilation): void {
  const { chunkGraph, compiler, entrypoints, outputOptions } = compilation;
  if (outputOptions.chunkFormat !== 'array-push') return;
  const globals = compiler.webpack.RuntimeGlobals;

  for (const entrypoint of entrypoints.values()) {
    const runtime = entrypoint.getRuntimeChunk()!;
    const entry = entrypoint.getEntrypointChunk();
    const modules = [...chunkGraph.getChunkRuntimeModulesIterable(runtime)];
    const isOwn = runtime.isInGroup(entrypoint) && runtime.getNumberOfGroups() === 1;
    if (runtime === entry || !isOwn || !runtime.hasAsyncChunks()) continue;
    if (!modules.every(({ name }) => DEFINERS.has(name) || BYSTANDERS.has(name))) continue;

    // An older webpack lacks some of the requirements.
    const entryHas = (name: Requirement): boolean =>
      !globals[name] ||
      entrypoint.chunks.some((chunk) =>
        chunkGraph.getChunkRuntimeRequirements(chunk).has(globals[name]),
      );
    for (const module of modules.filter(({ name }) => DEFINERS.get(name)?.every(entryHas))) {
      chunkGraph.disconnectChunkAndModule(runtime, module);
      chunkGraph.disconnectChunkAndRuntimeModule(runtime, module);
      chunkGraph.connectChunkAndModule(entry, module);
      chunkGraph.connectChunkAndRuntimeModule(entry, module);
    }
  }
}
