import type { Compilation, sources } from 'webpack';
import { readAssets } from '../../assets';
import type { LoweredFile, ScriptFile } from './lower-files';
import { digest } from './lower-units';
import { spliceMappings, spliceText, type Edit } from './splice';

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

// Later stages know an unchanged file by its Source, so a rebuild must give them the same one.
const lastOutput = new WeakMap<sources.Source, { key: string; output: sources.Source }>();

export function writeLoweredFile(
  compilation: Compilation,
  { name, source, edits }: LoweredFile,
): void {
  if (edits.length === 0) return;
  const key = digest(...edits.map(({ code }) => code));
  let last = lastOutput.get(source);
  if (last?.key !== key) {
    const ordered = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
    last = { key, output: applyEdits(compilation, name, source, ordered) };
    lastOutput.set(source, last);
  }
  compilation.updateAsset(name, last.output);
}

function applyEdits(
  compilation: Compilation,
  name: string,
  source: sources.Source,
  edits: Edit[],
): sources.Source {
  const { CachedSource, ReplaceSource, SourceMapSource } = compilation.compiler.webpack.sources;
  const map = edits.some(({ origins }) => origins) ? source.map() : undefined;
  if (map) {
    const text = source.source().toString();
    const mappings = spliceMappings(text, map.mappings, edits);
    return new SourceMapSource(spliceText(text, edits), name, { ...map, mappings });
  }
  const edited = new ReplaceSource(source);
  for (const { start, end, code } of edits) edited.replace(start, end - 1, code);
  return new CachedSource(edited);
}
