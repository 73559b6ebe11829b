import type { Chunk, ChunkGroup, Compilation, EntryOptions, Entrypoint } from 'webpack';

interface HtmlPluginOptions {
  chunks?: 'all' | string[];
  excludeChunks?: string[];
}

/** Nothing reads its exports, and it loads chunks as a page does. It may still be run as a worker. */
export function mayBeInPage({ options: { output } }: Compilation, entry: Entrypoint): boolean {
  const { library = output.library, chunkLoading = output.chunkLoading } = optionsOf(entry);
  return entry.isInitial() && !library && (chunkLoading === 'jsonp' || chunkLoading === 'import');
}

/**
 * The entries whose tags follow the build: a page that the build writes loads them, or a route
 * names them for a server's templates. Any other may be loaded by one URL that is written by hand.
 */
export function entriesWithWrittenTags(compilation: Compilation, routed: string[]): Entrypoint[] {
  const hasHtmlModules = [...compilation.modules].some(({ type }) => type === 'html');
  const { entry: configured } = compilation.options;
  const pages = htmlPluginPages(compilation);

  const hasTags = (name: string): boolean =>
    routed.includes(name) ||
    pages.some(
      ({ chunks = 'all', excludeChunks }) =>
        (chunks === 'all' || chunks.includes(name)) && !excludeChunks?.includes(name),
    ) ||
    // webpack makes an entry of each script in its own pages.
    (hasHtmlModules && (!Object.hasOwn(configured, name) || startsWithHtml(compilation, name)));

  return [...compilation.entrypoints]
    .filter(([name, entry]) => mayBeInPage(compilation, entry) && hasTags(name))
    .map(([, entry]) => entry);
}

function htmlPluginPages({ options }: Compilation): HtmlPluginOptions[] {
  return options.plugins.flatMap((plugin) => {
    const { constructor, options: own, userOptions } = Object(plugin) as Record<string, unknown>;
    // A subclass inherits the static method.
    const isHtmlPlugin = 'createHtmlTagObject' in (constructor as object);
    return isHtmlPlugin ? [(own ?? userOptions ?? {}) as HtmlPluginOptions] : [];
  });
}

function startsWithHtml({ entries, moduleGraph }: Compilation, name: string): boolean {
  return entries.get(name)!.dependencies.some((it) => moduleGraph.getModule(it)?.type === 'html');
}

export function optionsOf(entry: Entrypoint): EntryOptions & { worklet?: boolean } {
  return entry.options as EntryOptions;
}

export function isEntrypoint(group: ChunkGroup): group is Entrypoint {
  return 'getEntrypointChunk' in group;
}

/** Workers included. */
export function allEntries({ entrypoints, asyncEntrypoints }: Compilation): Entrypoint[] {
  return [...entrypoints.values(), ...asyncEntrypoints];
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

/** The script that webpack rendered for a chunk. */
export function scriptOf(compilation: Compilation, { files }: Chunk): string | undefined {
  return [...files].find((file) => {
    const info = compilation.getAsset(file)?.info;
    // webpack sets the flag, to true or false, on the scripts that it renders.
    return info?.javascriptModule !== undefined && !info.hotModuleReplacement;
  });
}
