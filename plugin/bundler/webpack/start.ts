import { createHash } from 'node:crypto';
import type { Chunk, Compilation, Compiler, Entrypoint } from 'webpack';
import { withoutQuery } from '../../../manifest/url-path';
import { readAsset, readAssets } from './assets';
import { isDocument } from '../../common/output-files';
import { decodePage, editPage } from '../../pages/encoding';
import { moveAhead } from '../../pages/script-order';
import { literal } from '../../common/compile';
import { FILES_PLACEHOLDER, START_AT_ONCE_PATTERN } from '../../runtime/start';
import { arrivalCode, filesCode, startCode } from '../../runtime/start';
import type { AwaitedFile, PolyfillGate } from '../../runtime/start';
import { PLUGIN_NAME, type PerBuild } from './diagnostics';
import { editAsset } from './edit-asset';
import { allEntries, chunksToStart, scriptOf } from './entries';
import { generatedCodeOf } from './runtime-code';
import { wrapStartup } from './wrap-startup';

const END = '';

export interface Awaited {
  /** The chunks that the split cut from entries. */
  parts: PerBuild<ReadonlySet<Chunk>>;
  /** By runtime. Ready once the files are lowered. */
  polyfills: PerBuild<ReadonlyMap<Chunk, PolyfillGate>>;
}

/** Makes each entry run once, when its files and polyfills are there, whoever wrote its tags. */
export function startEntries(compiler: Compiler, awaited: Awaited): void {
  const { Compilation, javascript } = compiler.webpack;
  const onceLowered = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_COMPATIBILITY + 1;
  const oncePagesExist = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE + 1;

  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    // An ES module imports its parts by itself.
    const isClassic = compilation.outputOptions.chunkFormat === 'array-push';
    const partsOf = (entry: Entrypoint): Chunk[] =>
      chunksToStart(entry).filter((chunk) => isClassic && awaited.parts(compilation).has(chunk));

    wrapStartup(compilation, (entry) => partsOf(entry).length > 0);
    javascript.JavascriptModulesPlugin.getCompilationHooks(compilation).chunkHash.tap(
      PLUGIN_NAME,
      (chunk, hash) => {
        const entry = allEntries(compilation).find((it) => it.getEntrypointChunk() === chunk);
        if (entry || chunk.hasRuntime()) hash.update(PLUGIN_NAME);
        for (const part of entry ? partsOf(entry) : []) hash.update(contentsOf(compilation, part));
      },
    );
    compilation.hooks.processAssets.tap({ name: PLUGIN_NAME, stage: onceLowered }, () =>
      fillInStart(compilation, partsOf, awaited.polyfills(compilation)),
    );
    compilation.hooks.processAssets.tap({ name: PLUGIN_NAME, stage: oncePagesExist }, () =>
      putRuntimesFirst(compilation, partsOf),
    );
  });
}

/** Changes with a part's name, which is written into its entry after both are hashed. */
function contentsOf({ chunkGraph }: Compilation, part: Chunk): string {
  const modules = chunkGraph.getChunkModulesIterableBySourceType(part, 'javascript') ?? [];
  const hashes = [...modules].map((module) => chunkGraph.getModuleHash(module, part.runtime));
  const runtimeModules = [...chunkGraph.getChunkRuntimeModulesIterable(part)];
  return [part.id, ...hashes.sort(), ...runtimeModules.map(generatedCodeOf)].join();
}

function fillInStart(
  compilation: Compilation,
  partsOf: (entry: Entrypoint) => Chunk[],
  polyfills: ReadonlyMap<Chunk, PolyfillGate>,
): void {
  const { globalObject, chunkLoadingGlobal, trustedTypes } = compilation.outputOptions;
  const cut = allEntries(compilation).filter((entry) => partsOf(entry).length > 0);

  const files = new Map<Chunk, AwaitedFile>();
  for (const part of new Set(cut.flatMap(partsOf))) {
    const asset = scriptOf(compilation, part)!;
    const factories = `${globalObject}[${literal(chunkLoadingGlobal)}].slice(-1)[0][1]`;
    replaceIn(compilation, asset, END, arrivalCode(withoutQuery(asset), factories));
    files.set(part, { name: withoutQuery(asset), sha256: finalHashOf(compilation, asset) });
  }
  for (const entry of cut) {
    const list = filesCode(partsOf(entry).map((part) => files.get(part)!));
    const asset = scriptOf(compilation, entry.getEntrypointChunk());
    if (asset) replaceIn(compilation, asset, FILES_PLACEHOLDER, list);
  }

  for (const runtime of new Set([...cut.map((it) => it.getRuntimeChunk()!), ...polyfills.keys()])) {
    const asset = scriptOf(compilation, runtime);
    if (!asset) continue;
    const code = startCode({
      runtime: withoutQuery(asset),
      publicPath: publicPathOf(compilation, runtime),
      trustedTypes: Boolean(trustedTypes),
      polyfills: polyfills.get(runtime),
    });
    replaceIn(compilation, asset, START_AT_ONCE_PATTERN, code);
  }
}

export function publicPathOf(compilation: Compilation, runtime: Chunk): string {
  const publicPath = runtime.getEntryOptions()?.publicPath ?? compilation.outputOptions.publicPath;
  return compilation.getPath(publicPath, { hash: compilation.hash });
}

/**
 * Text that webpack replaces with the SHA-256 of the file's final bytes, for a page that asks for
 * integrity. Only a build that loads files with CORS can have such pages.
 */
function finalHashOf(compilation: Compilation, asset: string): string | undefined {
  const { output, optimization } = compilation.options;
  if (!output.crossOriginLoading || !optimization.realContentHash) return undefined;
  const sha256 = (content: string | Buffer): string =>
    createHash('sha256').update(content).digest('base64');
  const placeholder = sha256(asset);

  compilation.updateAsset(
    asset,
    (source) => source,
    (info) => ({ ...info, contenthash: [info?.contenthash ?? [], placeholder].flat() }),
  );
  const { RealContentHashPlugin } = compilation.compiler.webpack.optimize;
  RealContentHashPlugin.getCompilationHooks(compilation).updateHash.tap(
    PLUGIN_NAME,
    ([content], old) => (old === placeholder ? sha256(content!) : undefined),
  );
  return placeholder;
}

/** Where another plugin has rewritten the text beyond recognition, the entry starts as webpack's. */
function replaceIn(
  compilation: Compilation,
  name: string,
  wanted: string | RegExp,
  code: string,
): void {
  const asset = readAsset(compilation, name)!;
  const text = asset.source.source().toString();
  const found = typeof wanted === 'string' ? wanted : wanted.exec(text)?.[0];
  const start = found === undefined ? -1 : text.lastIndexOf(found);
  if (start >= 0) editAsset(compilation, asset, [{ start, end: start + found!.length, code }]);
}

/** The runtime is small, and can ask for polyfills and a route's files while the rest arrives. */
function putRuntimesFirst(compilation: Compilation, partsOf: (entry: Entrypoint) => Chunk[]): void {
  const scripts = (chunks: Chunk[]): string[] =>
    chunks.flatMap((chunk) => scriptOf(compilation, chunk) ?? []);
  const moves = [...compilation.entrypoints.values()]
    .filter((entry) => entry.getEntrypointChunk().hasRuntime() && partsOf(entry).length > 0)
    .map((entry) => ({
      file: scripts([entry.getEntrypointChunk()])[0]!,
      before: scripts(partsOf(entry)),
    }));
  if (moves.length > 0) editPages(compilation, (html) => moves.reduce(moveAhead, html));
}

export function pagesOf(compilation: Compilation): string[] {
  const pages = readAssets(compilation).filter(({ name }) => isDocument(name));
  return pages.map(({ source }) => decodePage(source.source()));
}

export function editPages(compilation: Compilation, edit: (html: string) => string): void {
  const { RawSource } = compilation.compiler.webpack.sources;
  for (const { name, source } of readAssets(compilation)) {
    const edited = isDocument(name) && editPage(source.source(), edit);
    if (edited) compilation.updateAsset(name, new RawSource(edited));
  }
}
