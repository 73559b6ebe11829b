import type { Chunk, Compilation, Compiler } from 'webpack';
import type { RuntimeStage, StartTools } from '../../../runtime/types';
import type { WebpackRoute } from '../routes/types';
import type { Polyfilled } from '../transpile';
import { PLUGIN_NAME, type PerBuild } from '../diagnostics';
import { readAsset } from '../assets';
import { editAsset } from '../edit-asset';
import { editPages } from '../edit-pages';
import { allEntries, scriptOf } from '../entries';
import { generatedCodeOf } from '../runtime-code';
import { fillInStart, type Awaited } from './fill-in-start';
import { addPageCode } from './page-code';
import { partFinder, type PartSources } from './parts';
import { wrapStartup, type StartupRenderer } from './wrap-startup';

/** What earlier stages found. */
interface Found extends PartSources {
  routes: PerBuild<WebpackRoute[]>;
  polyfills: Polyfilled['gates'];
}

/** Adds the page's code, and makes each entry run once, when what it needs is there. */
export function addRuntimeCode(
  compiler: Compiler,
  stage: RuntimeStage,
  found: Found,
  render: StartupRenderer,
): void {
  const { Compilation, javascript } = compiler.webpack;
  const onceLowered = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_COMPATIBILITY + 1;
  const onceMinified = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_SIZE + 2;
  const oncePagesExist = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE + 1;

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    const plans = addPageCode(compilation, stage, () => found.routes(compilation));
    const awaitsRoute = (runtime: Chunk): boolean => plans.get(runtime)?.awaitsRoute ?? false;
    const mayWait = (runtime: Chunk): boolean => stage.start.isNeeded || awaitsRoute(runtime);
    const partsOf = partFinder(compilation, found, plans);
    const isPart = (chunk: Chunk): boolean =>
      chunk.canBeInitial() &&
      [...compilation.entrypoints.values()].some((entry) => partsOf(entry).includes(chunk));

    wrapStartup(compilation, render, stage.start, mayWait, (entry) => partsOf(entry).length > 0);
    javascript.JavascriptModulesPlugin.getCompilationHooks(compilation).chunkHash.tap(
      PLUGIN_NAME,
      (chunk, hash) => {
        const entry = allEntries(compilation).find((it) => it.getEntrypointChunk() === chunk);
        const runtime = entry?.getRuntimeChunk() ?? (chunk.hasRuntime() && chunk);
        if (runtime && mayWait(runtime)) hash.update(PLUGIN_NAME);
        if (isPart(chunk)) hash.update('part');
        for (const part of entry ? partsOf(entry) : []) hash.update(versionOf(compilation, part));
      },
    );
    compilation.hooks.processAssets.tap({ name: PLUGIN_NAME, stage: onceLowered }, () =>
      fillInStart(compilation, stage.start, {
        partsOf,
        polyfills: found.polyfills(compilation),
        routes: [...plans.keys()].filter(awaitsRoute),
      }),
    );
    compilation.hooks.processAssets.tap({ name: PLUGIN_NAME, stage: onceMinified }, () => {
      if (!compilation.options.optimization.minimize) return;
      for (const part of new Set([...compilation.entrypoints.values()].flatMap(partsOf))) {
        const asset = readAsset(compilation, scriptOf(compilation, part) ?? '');
        if (asset) editAsset(compilation, asset, stage.compileHint(`${asset.source.source()}`));
      }
    });
    compilation.hooks.processAssets.tap({ name: PLUGIN_NAME, stage: oncePagesExist }, () =>
      putRuntimesFirst(compilation, stage.start, partsOf),
    );
  });
}

/** Changes with a part's name, which is written into its entry after both are hashed. */
function versionOf({ chunkGraph }: Compilation, part: Chunk): string {
  const modules = chunkGraph.getChunkModulesIterableBySourceType(part, 'javascript') ?? [];
  const hashes = [...modules].map((module) => chunkGraph.getModuleHash(module, part.runtime));
  const runtimeModules = [...(chunkGraph.getChunkRuntimeModulesIterable?.(part) ?? [])];
  return [part.id, ...hashes.sort(), ...runtimeModules.map(generatedCodeOf)].join();
}

/** The runtime is small, and can ask for polyfills and a route's files while the rest arrives. */
function putRuntimesFirst(
  compilation: Compilation,
  { moveAhead }: StartTools,
  partsOf: Awaited['partsOf'],
): void {
  const scripts = (chunks: Chunk[]): string[] =>
    chunks.flatMap((chunk) => scriptOf(compilation, chunk) ?? []);
  const moves = [...compilation.entrypoints.values()]
    .filter((entry) => partsOf(entry).length > 0 && entry.getEntrypointChunk().hasRuntime())
    .map((entry) => ({
      file: scripts([entry.getEntrypointChunk()])[0]!,
      before: scripts(partsOf(entry)),
    }));
  if (moves.length > 0) editPages(compilation, (html) => moves.reduce(moveAhead, html));
}
