import type { Compilation, Module } from 'webpack';
import { PLUGIN_NAME } from '../diagnostics';

/** Files are named before they are lowered, so their hashes must cover what that will change. */
export function hashLoweringInputs(
  compilation: Compilation,
  fingerprint: string,
  isExcluded: (module: Module) => boolean,
): void {
  const { JavascriptModulesPlugin } = compilation.compiler.webpack.javascript;
  JavascriptModulesPlugin.getCompilationHooks(compilation).chunkHash.tap(
    PLUGIN_NAME,
    (chunk, hash) => {
      const { chunkGraph } = compilation;
      hash.update(fingerprint);
      // A runtime holds the helpers, and at times the polyfills, of every chunk that it runs.
      const chunks = chunk.hasRuntime() ? chunk.getAllReferencedChunks() : [chunk];
      const modules = [...chunks].flatMap((other) =>
        [...(chunkGraph.getChunkModulesIterableBySourceType(other, 'javascript') ?? [])].flatMap(
          (module) => {
            const excluded = isExcluded(module);
            return excluded || other !== chunk
              ? `${chunkGraph.getModuleHash(module, other.runtime)}${excluded}`
              : [];
          },
        ),
      );
      hash.update(modules.sort().join());
    },
  );
}
