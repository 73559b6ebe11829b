import type { Chunk, Compilation, EntryOptions, Entrypoint } from 'webpack';
import { isDocument } from '../../html';
import { filesOfRuntime, type LoweredFile } from '../lower/lower-files';
import { selectPolyfills, type Policy } from './select';

/** A runtime, and the polyfills that its code needs. */
export interface Need {
  runtime: LoweredFile & { chunk: Chunk };
  modules: string[];
  /** The entries that pages load by tags. Without any, nothing but the runtime's file can be relied on. */
  pageEntries: Entrypoint[];
}

export function findNeeds(compilation: Compilation, files: LoweredFile[], policy: Policy): Need[] {
  const runtimes = files.filter((file): file is Need['runtime'] =>
    Boolean(file.chunk?.hasRuntime()),
  );
  const inlines = inlinesScripts(compilation);
  return runtimes.map((runtime) => {
    const entries = [...compilation.entrypoints.values()].filter(
      (entry) => entry.getRuntimeChunk() === runtime.chunk,
    );
    const usage = new Set(filesOfRuntime(runtime.chunk, files).flatMap((file) => [...file.usage]));
    const imported = (entries.length > 0 ? entries : [...runtime.chunk.groupsIterable]).map(
      ({ chunks }) => coreJsIn(compilation, chunks),
    );
    return {
      runtime,
      modules: selectPolyfills(usage, policy).filter(
        (name) => !imported.every((names) => names.has(name)),
      ),
      pageEntries:
        !inlines && entries.every((entry) => isLoadedByTags(compilation, entry, files))
          ? entries
          : [],
    };
  });
}

/** The core-js modules that the app imports itself. */
function coreJsIn({ chunkGraph }: Compilation, chunks: Chunk[]): Set<string | undefined> {
  const paths = chunks
    .flatMap((chunk) => chunkGraph.getChunkModules(chunk))
    .map((module) => module.nameForCondition());
  return new Set(
    paths.map((path) => /[\\/]core-js[\\/]modules[\\/](.+)\.js$/.exec(path ?? '')?.[1]),
  );
}

/** webpack's own pages hold a placeholder for each script that will be inlined. */
function inlinesScripts(compilation: Compilation): boolean {
  return compilation
    .getAssets()
    .some(
      ({ name, source }) =>
        isDocument(name) &&
        /__WEBPACK_HTML_INLINE__[0-9a-f]+__javascript/.test(source.source().toString()),
    );
}

function isLoadedByTags(
  compilation: Compilation,
  entry: Entrypoint,
  files: LoweredFile[],
): boolean {
  const { output } = compilation.options;
  const {
    library = output.library,
    chunkLoading = output.chunkLoading,
    name,
  } = entry.options as EntryOptions;
  if (library || chunkLoading === 'import-scripts' || output.environment?.document === false)
    return false;

  // One file with a fixed name can be loaded by anything: a tag written by hand, or as a worker.
  const scripts = files.filter(({ chunk }) => chunk && entry.chunks.includes(chunk));
  const standsAlone =
    scripts.length === 1 && !scripts.some((file) => isHashed(compilation, file.name));
  return !standsAlone || hasPage(compilation, name ?? '');
}

export function isHashed(compilation: Compilation, file: string): boolean {
  const { contenthash, chunkhash, fullhash } = compilation.getAsset(file)?.info ?? {};
  return Boolean(contenthash ?? chunkhash ?? fullhash);
}

interface PageOptions {
  chunks?: 'all' | string[];
  excludeChunks?: string[];
}

function hasPage(compilation: Compilation, entry: string): boolean {
  const pages = compilation.options.plugins
    .filter((plugin) => plugin && plugin.constructor.name === 'HtmlWebpackPlugin')
    .map((plugin) => (plugin as { options?: PageOptions }).options ?? {});
  const takesEntry = ({ chunks = 'all', excludeChunks }: PageOptions): boolean =>
    (chunks === 'all' || chunks.includes(entry)) && !excludeChunks?.includes(entry);
  const isWebpacksPage = ({ name, info }: { name: string; info: { copied?: boolean } }): boolean =>
    isDocument(name) && !info.copied;
  return pages.some(takesEntry) || compilation.getAssets().some(isWebpacksPage);
}
