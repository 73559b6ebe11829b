import type { Chunk, Compilation, Entrypoint } from 'webpack';
import type { GeneratedScript, PolyfillFile, PolyfillGate } from '../../../transpile/types';
import { PLUGIN_NAME, type AssetRole } from '../diagnostics';
import { entriesOfRuntime, publicPathOf } from '../entries';
import { editPages, pagesOf } from '../edit-pages';
import type { Renderer } from '.';
import { chunksById } from './read-bundle';

/** Gives the function that takes a build's polyfill files, and tells what each runtime waits for. */
export function emitPolyfills(
  compilation: Compilation,
  putFirst: Renderer['putFirst'],
): (files: PolyfillFile[]) => Map<Chunk, PolyfillGate> {
  const { PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE, PROCESS_ASSETS_STAGE_ANALYSE } =
    compilation.compiler.webpack.Compilation;
  const { processAssets } = compilation.hooks;
  const runtimesByFile = new Map<PolyfillFile, Chunk[]>();

  const oncePagesExist = { name: PLUGIN_NAME, stage: PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE + 1 };
  processAssets.tapPromise(oncePagesExist, async () => {
    for (const [file, runtimes] of runtimesByFile) await blockPages(compilation, file, runtimes);
  });
  // After Workbox has listed the files to precache, as a current browser never loads this one.
  processAssets.tap({ name: PLUGIN_NAME, stage: PROCESS_ASSETS_STAGE_ANALYSE }, () => {
    for (const { script } of runtimesByFile.keys())
      emitScript(compilation, script, { conditional: true });
  });

  return (files) => {
    const chunks = chunksById(compilation);
    const gates = new Map<Chunk, PolyfillGate>();
    for (const file of files) {
      const runtimes = file.runtimes.map((id) => chunks.get(id)!);
      runtimesByFile.set(file, runtimes);
      for (const runtime of runtimes) gates.set(runtime, file.gate);
      const entries = pageEntriesOf(compilation, runtimes);
      if (!putFirst || !file.isUnconditional || entries.length === 0) continue;
      emitScript(compilation, file.script, { blocking: true });
      putFirst(compilation, file.script, entries);
    }
    return gates;
  };
}

async function blockPages(
  compilation: Compilation,
  file: PolyfillFile,
  runtimes: Chunk[],
): Promise<void> {
  const change = await file.blockPages({
    html: () => pagesOf(compilation),
    entryFiles: [...compilation.entrypoints.values()].flatMap((entry) => entry.getFiles()),
    waitingFiles: pageEntriesOf(compilation, runtimes).flatMap((entry) => entry.getFiles()),
    publicPath: () => publicPathOf(compilation, runtimes[0]!),
    trustedTypes: Boolean(compilation.outputOptions.trustedTypes),
  });
  if (change?.script) emitScript(compilation, change.script, { blocking: true });
  if (change) editPages(compilation, change.edit);
}

function pageEntriesOf(compilation: Compilation, runtimes: Chunk[]): Entrypoint[] {
  const entries = runtimes.flatMap((runtime) => entriesOfRuntime(compilation, runtime));
  return entries.filter((entry) => entry.isInitial());
}

function emitScript(
  compilation: Compilation,
  { name, hash, code }: GeneratedScript,
  role: AssetRole,
): void {
  if (compilation.getAsset(name)) return;
  const { optimize, sources } = compilation.compiler.webpack;
  // Integrity values are taken of these bytes, so neither a minimizer nor a new name may alter them.
  const info = { minimized: true, h2split: role, immutable: true, contenthash: hash };
  optimize.RealContentHashPlugin.getCompilationHooks(compilation).updateHash.tap(
    PLUGIN_NAME,
    (_, old) => (old === hash ? hash : undefined),
  );
  compilation.emitAsset(name, new sources.RawSource(code), info);
}
