/** What must be settled before webpack renders and names the scripts. */
import type { Compilation, Module } from 'webpack';
import type { Transpiler } from '../../../transpile/types';
import { PLUGIN_NAME } from '../../shared/diagnostics';

/** Gives each excluded module a factory of its own, by which it can be told from other code. */
export function keepApart(compilation: Compilation, isExcluded: (module: Module) => boolean): void {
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

export function markFactories(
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

/** webpack names files before they are lowered, so their hashes must cover what that will change. */
export function hashLoweringInputs(
  compilation: Compilation,
  fingerprint: string,
  isExcluded: (module: Module) => boolean,
): void {
  const { JavascriptModulesPlugin } = compilation.compiler.webpack.javascript;
  JavascriptModulesPlugin.getCompilationHooks(compilation).chunkHash.tap(
    PLUGIN_NAME,
    (chunk, hash, { chunkGraph }) => {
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
