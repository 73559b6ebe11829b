import type { Compilation, Entrypoint, Module } from 'webpack';
import type { GeneratedScript, Transpiler } from '../../transpile/types';
import { PLUGIN_NAME } from '../shared/diagnostics';
import type { Renderer } from '../shared/transpile';

export const RENDERER: Renderer = {
  keepApart({ hooks }, { isExcluded }) {
    hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) =>
      keepApart(compilation, (module) => {
        const path = module.nameForCondition();
        return path ? isExcluded(path) : false;
      }),
    );
  },
  markFactories,
  isHot({ chunks, chunkGraph, compiler }) {
    const { hmrDownloadManifest } = compiler.webpack.RuntimeGlobals;
    return [...chunks].some((it) =>
      chunkGraph.getTreeRuntimeRequirements(it).has(hmrDownloadManifest),
    );
  },
  putFirst,
};

function keepApart(compilation: Compilation, isExcluded: (module: Module) => boolean): void {
  const reason = `${PLUGIN_NAME} leaves it untranspiled`;
  compilation.hooks.finishModules.tap(PLUGIN_NAME, (modules) => {
    for (const module of modules) {
      if (module.buildInfo && isExcluded(module))
        module.buildInfo.moduleConcatenationBailout ??= reason;
    }
  });
  compilation.compiler.webpack.javascript.JavascriptModulesPlugin.getCompilationHooks(
    compilation,
  ).inlineInRuntimeBailout.tap(PLUGIN_NAME, (module) => (isExcluded(module) ? reason : undefined));
}

function markFactories(
  compilation: Compilation,
  marksFor: Transpiler['marksFor'],
  isExcluded: (module: Module) => boolean,
): void {
  const { javascript, sources } = compilation.compiler.webpack;
  javascript.JavascriptModulesPlugin.getCompilationHooks(compilation).renderModuleContainer.tap(
    { name: PLUGIN_NAME, stage: -Infinity },
    (factory, module, { chunkGraph, strictMode }) => {
      const [before, after] = marksFor({
        moduleId: String(chunkGraph.getModuleId(module)),
        strict: Boolean(strictMode),
        excluded: isExcluded(module),
      });
      return new sources.ConcatSource(before, factory, after);
    },
  );
}

/** In a chunk of its own, as webpack and its plugins take a chunk to have one script. */
function putFirst(compilation: Compilation, script: GeneratedScript, entries: Entrypoint[]): void {
  const { compiler, chunkGraph } = compilation;
  const chunk = new compiler.webpack.Chunk();
  chunk.id = `h2split-polyfills-${script.hash}`;
  chunk.ids = [chunk.id];
  chunk.files.add(script.name);
  compiler.webpack.ChunkGraph.setChunkGraphForChunk(chunk, chunkGraph);
  for (const entry of entries) if (entry.unshiftChunk(chunk)) chunk.addGroup(entry);
}
