import type { Chunk, ChunkGroup, Compilation, EntryOptions, Entrypoint } from 'webpack';
import { hasAsyncChunks } from './compat';
import { htmlPluginPages, type HtmlPage } from './html-plugin';
import { innerModulesOf } from './inner-modules';

/** Nothing reads its exports, and it loads chunks as a page does. It may still be run as a worker. */
export function mayBeInPage({ options: { output } }: Compilation, entry: Entrypoint): boolean {
  const { library = output.library, chunkLoading = output.chunkLoading } = optionsOf(entry);
  return entry.isInitial() && !library && (chunkLoading === 'jsonp' || chunkLoading === 'import');
}

/** A library's exports are read as soon as its file has run, and a module worker cannot fetch. */
export function canStartLate({ options: { output } }: Compilation, entry: Entrypoint): boolean {
  const {
    library = output.library,
    chunkLoading = output.chunkLoading,
    worklet,
  } = optionsOf(entry);
  // Without the function around the runtime, an entry's declarations are globals.
  if (library || worklet || !(output.iife || output.module)) return false;
  if (chunkLoading === 'import-scripts') return !output.module;
  return entry.isInitial() && output.environment?.document !== false;
}

/** Whether all of a runtime's code can be made to wait for a file. */
export function canWait(compilation: Compilation, runtime: Chunk): boolean {
  return entriesOfRuntime(compilation, runtime).every(
    (entry) => canStartLate(compilation, entry) || isContainer(compilation, entry),
  );
}

/** A Module Federation container runs none of the app's code until it has loaded a chunk. */
export function isContainer({ chunkGraph }: Compilation, entry: Entrypoint): boolean {
  const chunk = entry.getEntrypointChunk();
  const modules = [...chunkGraph.getChunkEntryModulesIterable(chunk)];
  return hasAsyncChunks(chunk) && modules.some((it) => /^container entry/.test(it.identifier()));
}

/**
 * The entries whose tags follow the build: a page that the build writes loads them, or a route
 * names them for a server's templates. Any other may be loaded by one URL that is written by hand.
 */
export function entriesWithWrittenTags(compilation: Compilation, routed: string[]): Entrypoint[] {
  const hasHtmlModules = [...compilation.modules].some(({ type }) => type === 'html');
  const { entry: configured } = compilation.options;
  const pages = htmlPluginPages(compilation);

  const pagesWith = (name: string): HtmlPage[] => pages.filter((page) => page.loads(name));

  const hasTags = (name: string): boolean =>
    routed.includes(name) ||
    pagesWith(name).length > 0 ||
    // webpack makes an entry of each script in its own pages.
    (hasHtmlModules && (!Object.hasOwn(configured, name) || startsWithHtml(compilation, name)));

  return [...compilation.entrypoints]
    .filter(([name, entry]) => mayBeInPage(compilation, entry) && hasTags(name))
    .filter(([name]) => !pagesWith(name).some((page) => page.picksScripts))
    .map(([, entry]) => entry);
}

function startsWithHtml({ entries, moduleGraph }: Compilation, name: string): boolean {
  return entries.get(name)!.dependencies.some((it) => moduleGraph.getModule(it)?.type === 'html');
}

export function optionsOf(entry: Entrypoint): EntryOptions & { worklet?: boolean } {
  return (entry.options ?? entry.getEntrypointChunk().getEntryOptions() ?? {}) as EntryOptions;
}

/** The `publicPath` and `baseUri` of the entry that holds a runtime. Rspack keeps the first to itself. */
export function urlOptionsOf(
  { options: { entry } }: Compilation,
  runtime: Chunk,
): Pick<EntryOptions, 'publicPath' | 'baseUri'> {
  const { name = '', publicPath, baseUri } = runtime.getEntryOptions() ?? {};
  const configured = typeof entry === 'object' ? entry[name] : undefined;
  return { publicPath: publicPath ?? configured?.publicPath, baseUri };
}

/** A worker's too. */
export function isEntrypoint(group: ChunkGroup): group is Entrypoint {
  // In Rspack every group has an entrypoint's methods, and they crash on any other.
  if ('options' in group) return 'getEntrypointChunk' in group;
  const { chunks } = group as ChunkGroup;
  return (group as ChunkGroup).isInitial() || chunks.some((chunk) => chunk.hasRuntime());
}

/** Workers included. */
export function allEntries(compilation: Compilation): Entrypoint[] {
  return [...compilation.entrypoints.values(), ...allWorkers(compilation)];
}

const workersByBuild = new WeakMap<Compilation, Entrypoint[]>();

function allWorkers(compilation: Compilation): Entrypoint[] {
  if (compilation.asyncEntrypoints) return compilation.asyncEntrypoints;
  if (!workersByBuild.has(compilation)) {
    const lazy = compilation.chunkGroups.filter((group) => !group.isInitial());
    workersByBuild.set(compilation, lazy.filter(isEntrypoint));
  }
  return workersByBuild.get(compilation)!;
}

/** Those that the code in these chunks starts. */
export function workersStartedBy(compilation: Compilation, chunks: Iterable<Chunk>): Entrypoint[] {
  const { chunkGraph } = compilation;
  const workers = allWorkers(compilation);
  if (workers.length === 0) return [];
  const modules = new Set(
    [...chunks].flatMap((chunk) => chunkGraph.getChunkModules(chunk)).flatMap(innerModulesOf),
  );
  return workers.filter(({ origins }) => origins.some(({ module }) => modules.has(module!)));
}

export function entriesOfRuntime(compilation: Compilation, runtime: Chunk): Entrypoint[] {
  return allEntries(compilation).filter((entry) => entry.getRuntimeChunk() === runtime);
}

/** The chunks that must be there for an entry to run: those of what it depends on, then its own. */
export function chunksToStart(entry: Entrypoint): Chunk[] {
  const parents = entry.isInitial() ? entry.getParents().filter(isEntrypoint) : [];
  return [...new Set([...parents.flatMap(chunksToStart), ...entry.chunks])];
}

export function runtimesOf({ runtime }: Chunk): string[] {
  return typeof runtime === 'string' ? [runtime] : [...(runtime ?? [])].sort();
}

/** The script that the bundler rendered for a chunk. */
export function scriptOf(compilation: Compilation, { files }: Chunk): string | undefined {
  return [...files].find((file) => {
    const info = compilation.getAsset(file)?.info;
    // It sets the flag, to true or false, on the scripts that it renders.
    return info?.javascriptModule !== undefined && !info.hotModuleReplacement;
  });
}

export function publicPathOf(compilation: Compilation, runtime: Chunk): string {
  const publicPath =
    urlOptionsOf(compilation, runtime).publicPath ?? compilation.outputOptions.publicPath;
  return compilation.getPath(publicPath, { hash: compilation.hash });
}
