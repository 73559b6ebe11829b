import type { Chunk, Compilation, Entrypoint, sources } from 'webpack';
import { literal } from '../../common/compile';
import { FILES_PLACEHOLDER, START_AT_ONCE } from '../../runtime/start';
import { PLUGIN_NAME } from './diagnostics';
import { allEntries, entriesOfRuntime, optionsOf, runtimesOf } from './entries';
import { addRuntimeCode } from './runtime-code';

/** Whether all of a runtime's code can be made to wait for a file. */
export function canWait(compilation: Compilation, runtime: Chunk): boolean {
  return entriesOfRuntime(compilation, runtime).every(
    (entry) => canStartLate(compilation, entry) || isContainer(compilation, entry),
  );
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

/** A Module Federation container runs none of the app's code until it has loaded a chunk. */
function isContainer({ chunkGraph }: Compilation, entry: Entrypoint): boolean {
  const chunk = entry.getEntrypointChunk();
  const modules = [...chunkGraph.getChunkEntryModulesIterable(chunk)];
  return chunk.hasAsyncChunks() && modules.some((it) => /^container entry/.test(it.identifier()));
}

/** Renders each entry's start-up as a callback of the start function. */
export function wrapStartup(
  compilation: Compilation,
  hasParts: (entry: Entrypoint) => boolean,
): void {
  const { RuntimeGlobals, javascript } = compilation.compiler.webpack;
  const hooks = javascript.JavascriptModulesPlugin.getCompilationHooks(compilation);

  compilation.hooks.additionalTreeRuntimeRequirements.tap(PLUGIN_NAME, (runtime, requirements) => {
    const entries = entriesOfRuntime(compilation, runtime);
    const hasContainer = entries.some((entry) => isContainer(compilation, entry));
    if (!hasContainer && !entries.some((entry) => canStartLate(compilation, entry))) return;
    if (compilation.outputOptions.trustedTypes) requirements.add(RuntimeGlobals.createScriptUrl);
    if (!hasContainer && startsOnlyItself(compilation, runtime)) return;

    const start = startOf(runtime);
    const holdChunks = `${RuntimeGlobals.ensureChunkHandlers}.start = function (id, promises) {
      promises.push(new Promise(function (resolve) { ${start}([], resolve); }));
    };`;
    requirements.add(RuntimeGlobals.requireScope);
    if (hasContainer) requirements.add(RuntimeGlobals.ensureChunkHandlers);
    const code = `${start} = ${START_AT_ONCE};${hasContainer ? `\n${holdChunks}` : ''}`;
    addRuntimeCode(compilation, runtime, 'entry start', 'STAGE_BASIC', code);
  });

  hooks.renderStartup.tap({ name: PLUGIN_NAME, stage: -1 }, (source, _, { chunk, inlined }) => {
    const entry = allEntries(compilation).find((it) => it.getEntrypointChunk() === chunk);
    if (!entry || !canStartLate(compilation, entry)) return source;
    const runtime = entry.getRuntimeChunk()!;
    // Every runtime on the page runs this chunk's code, and only its own has this function.
    const call = startsOnlyItself(compilation, runtime)
      ? `;(${START_AT_ONCE})`
      : `;${startOf(runtime)} && ${startOf(runtime)}`;
    const [files, factories] = hasParts(entry)
      ? [FILES_PLACEHOLDER, `, ${RuntimeGlobals.moduleFactories}`]
      : ['[]', ''];
    return wrap(compilation, source, Boolean(inlined), `${call}(${files}, `, `${factories});\n`);
  });
}

function startsOnlyItself(compilation: Compilation, runtime: Chunk): boolean {
  return entriesOfRuntime(compilation, runtime).every((it) => it.getEntrypointChunk() === runtime);
}

function startOf(runtime: Chunk): string {
  return `__webpack_require__[${literal(`start ${runtimesOf(runtime)}`)}]`;
}

function wrap(
  { compiler, outputOptions, runtimeTemplate }: Compilation,
  startup: sources.Source,
  inlined: boolean,
  before: string,
  after: string,
): sources.Source {
  const { ConcatSource } = compiler.webpack.sources;
  // Only a module's start-up can hold what no function may.
  const text = outputOptions.module && !inlined ? startup.source().toString() : '';
  if (/\bawait __webpack_exports__/.test(text)) {
    return new ConcatSource(`await new Promise((run) => {${before}run${after}});\n`, startup);
  }
  const imports = /^[^]*(?<=^|\n)import .*\n/.exec(text)?.[0] ?? '';
  const callback = runtimeTemplate.supportsArrowFunction() ? '() =>' : 'function ()';
  const rest = imports ? text.slice(imports.length) : startup;
  return new ConcatSource(imports, `${before}${callback} {\n`, rest, `\n}${after}`);
}
