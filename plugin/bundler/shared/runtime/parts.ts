import type { Chunk, Compilation, Entrypoint } from 'webpack';
import type { PagePlan } from '../../../runtime/types';
import type { PerBuild } from '../diagnostics';
import { chunkExportsOf } from '../compat';
import { canStartLate, chunksToStart } from '../entries';
import { namesByContent, templateOf } from '../file-names';
import type { Split } from '../split/types';

export interface PartSources {
  parts: Split['parts'];
  withWrittenTags: PerBuild<Entrypoint[]>;
}

/** Gives the files that an entry waits for, and fetches if no tag does. Its own can so run first. */
export function partFinder(
  compilation: Compilation,
  { parts, withWrittenTags }: PartSources,
  plans: ReadonlyMap<Chunk, PagePlan>,
): (entry: Entrypoint) => Chunk[] {
  let tagged: Entrypoint[] | undefined;
  // Behind the file of a cache group, the entry would ask for its route's files too late.
  const leadsCacheGroups = (entry: Entrypoint): boolean =>
    Boolean(plans.get(entry.getEntrypointChunk())?.preloadsOwn) &&
    canStartLate(compilation, entry) &&
    (tagged ??= withWrittenTags(compilation)).includes(entry);

  return (entry) => {
    // One that a plugin has made by hand, as Angular does for `scripts`, has no chunk to start.
    if (!entry.getEntrypointChunk() || !canAwaitParts(compilation, entry)) return [];
    const others = chunksToStart(entry).filter((chunk) => chunk !== entry.getEntrypointChunk());
    return others.filter(
      (chunk) =>
        parts(compilation).has(chunk) ||
        (leadsCacheGroups(entry) && isHashedScript(compilation, chunk)),
    );
  };
}

/** An ES module imports its parts by itself, which is soon enough if its runtime has run before. */
function canAwaitParts({ compiler, outputOptions }: Compilation, entry: Entrypoint): boolean {
  if (outputOptions.chunkFormat !== 'module') return outputOptions.chunkFormat === 'array-push';
  return entry.getEntrypointChunk().hasRuntime() && chunkExportsOf(compiler) !== undefined;
}

/** Under an old name, a cache could hold a copy that never says that it has arrived. */
function isHashedScript(compilation: Compilation, chunk: Chunk): boolean {
  const [module] =
    compilation.chunkGraph.getChunkModulesIterableBySourceType(chunk, 'javascript') ?? [];
  return module !== undefined && namesByContent(templateOf(compilation, chunk));
}
