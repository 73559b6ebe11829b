import type {
  Chunk,
  ChunkGroup,
  Compilation,
  Compiler,
  Entrypoint,
  EntryOptions,
  WebpackOptionsNormalized,
} from 'webpack';
import { PLUGIN_NAME } from '../stage';

/** Gives all pages one runtime, so that a module runs once even where two entries meet. */
export function shareRuntime({ hooks, options }: Compiler): void {
  const names = typeof options.entry === 'function' ? undefined : Object.keys(options.entry);
  // An ES module entry names the runtime's file, so a lone one is better off being that file.
  if (options.output.chunkFormat === 'module' && names?.length === 1) return;
  const runtime = names?.includes('runtime') ? 'webpack-runtime' : 'runtime';

  hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    compilation.hooks.addEntry.tap(PLUGIN_NAME, (_dependency, { name }) => {
      const entry = name === undefined ? undefined : compilation.entries.get(name)?.options;
      if (entry && !entry.dependOn && isPageEntry(entry, options)) entry.runtime ??= runtime;
    });
  });
}

/** Libraries, federation containers and service workers are loaded by one URL, so they stay whole. */
function isPageEntry(entry: EntryOptions, { output }: WebpackOptionsNormalized): boolean {
  const filename = entry.filename ?? output.filename;
  const chunkLoading = entry.chunkLoading ?? output.chunkLoading;
  return (
    !(entry.library ?? output.library) &&
    (chunkLoading === 'jsonp' || chunkLoading === 'import') &&
    namesManyFiles(filename) &&
    namesManyFiles(output.filename)
  );
}

function namesManyFiles(template: unknown): boolean {
  return typeof template !== 'string' || /\[(name|id|chunkhash|contenthash)\b/.test(template);
}

export function maySplit(chunk: Chunk, options: WebpackOptionsNormalized): boolean {
  return [...chunk.groupsIterable].every(
    (group) => !isEntrypoint(group) || isPageEntrypoint(group, options),
  );
}

/** An ES module entry imports files by name, so code in it would be renamed with every edit. */
export function namesOtherFiles(chunk: Chunk, { outputOptions }: Compilation): boolean {
  return outputOptions.chunkFormat === 'module' && chunk.canBeInitial();
}

/** The runtimes of pages, as against those of workers, libraries and containers. */
export function pageRuntimesOf({ entrypoints, options }: Compilation): Set<string> {
  const pages = [...entrypoints.values()].filter((entry) => isPageEntrypoint(entry, options));
  return new Set(pages.flatMap((entry) => runtimesOf(entry.getEntrypointChunk())));
}

export function runtimesOf({ runtime }: Chunk): string[] {
  return typeof runtime === 'string' ? [runtime] : [...(runtime ?? [])].sort();
}

function isPageEntrypoint(entry: Entrypoint, options: WebpackOptionsNormalized): boolean {
  return entry.isInitial() && isPageEntry(entry.options as EntryOptions, options);
}

function isEntrypoint(group: ChunkGroup): group is Entrypoint {
  return 'getEntrypointChunk' in group;
}
