import type { Compilation } from 'webpack';
import { readAssets } from '../../bundler/webpack/assets';
import type { ScriptFile } from './lower-files';

// In a module build, the list of updated chunks is a script too.
const HOT_SCRIPT = /(?<!\.json)\.[cm]?js([?#]|$)/;

/** The scripts that webpack rendered for this compilation's chunks. */
export function scriptFilesOf(compilation: Compilation): ScriptFile[] {
  const { chunkGraph, chunks, compiler } = compilation;
  const { hmrDownloadManifest } = compiler.webpack.RuntimeGlobals;
  const hot = [...chunks].some((chunk) =>
    chunkGraph.getTreeRuntimeRequirements(chunk).has(hmrDownloadManifest),
  );
  const chunksByFile = new Map(
    [...chunks].flatMap((chunk) => [...chunk.files].map((file) => [file, chunk])),
  );

  const isModule = Boolean(compilation.options.output.module);
  const { iife } = compilation.options.output;

  return readAssets(compilation).flatMap(({ name, source, info }): ScriptFile[] => {
    if (info.hotModuleReplacement)
      return HOT_SCRIPT.test(name) ? [{ name, source, isModule, hot }] : [];
    const chunk = chunksByFile.get(name);
    // webpack sets the flag, to true or false, on the scripts that it renders.
    return chunk && info.javascriptModule !== undefined
      ? [{ name, chunk, source, isModule, hot, iife }]
      : [];
  });
}
