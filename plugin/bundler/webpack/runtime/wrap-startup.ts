import type { Chunk, Compilation, Entrypoint, sources } from 'webpack';
import { literal } from '../../../common/compile';
import type { StartTools } from '../../../runtime/types';
import { PLUGIN_NAME } from '../../shared/diagnostics';
import { allEntries, canStartLate, entriesOfRuntime } from '../../shared/entries';
import { isContainer, runtimesOf } from '../../shared/entries';
import { addRuntimeCode } from '../../shared/runtime-code';

/** Renders each entry's start-up as a callback of the start function. */
export function wrapStartup(
  compilation: Compilation,
  { atOnce, filesPlaceholder }: StartTools,
  mayWait: (runtime: Chunk) => boolean,
  hasParts: (entry: Entrypoint) => boolean,
): void {
  const { RuntimeGlobals, javascript } = compilation.compiler.webpack;
  const hooks = javascript.JavascriptModulesPlugin.getCompilationHooks(compilation);

  compilation.hooks.additionalTreeRuntimeRequirements.tap(PLUGIN_NAME, (runtime, requirements) => {
    if (!mayWait(runtime)) return;
    const entries = entriesOfRuntime(compilation, runtime);
    const hasContainer = entries.some((entry) => isContainer(compilation, entry));
    if (!hasContainer && !entries.some((entry) => canStartLate(compilation, entry))) return;
    if (compilation.outputOptions.trustedTypes) requirements.add(RuntimeGlobals.createScriptUrl);
    if (entries.some(hasParts)) requirements.add(RuntimeGlobals.moduleFactoriesAddOnly);
    if (!hasContainer && startsOnlyItself(compilation, runtime)) return;

    const start = startOf(runtime);
    const holdChunks = `${RuntimeGlobals.ensureChunkHandlers}.start = function (id, promises) {
      promises.push(new Promise(function (resolve) { ${start}([], resolve); }));
    };`;
    requirements.add(RuntimeGlobals.requireScope);
    if (hasContainer) requirements.add(RuntimeGlobals.ensureChunkHandlers);
    const code = `${start} = ${atOnce};${hasContainer ? `\n${holdChunks}` : ''}`;
    addRuntimeCode(compilation, runtime, 'entry start', 'STAGE_BASIC', code);
  });

  hooks.renderStartup.tap({ name: PLUGIN_NAME, stage: -1 }, (source, _, { chunk, inlined }) => {
    const entry = allEntries(compilation).find((it) => it.getEntrypointChunk() === chunk);
    if (!entry || !canStartLate(compilation, entry)) return source;
    const runtime = entry.getRuntimeChunk()!;
    if (!mayWait(runtime)) return source;
    // Every runtime on the page runs this chunk's code, and only its own has this function.
    const call = startsOnlyItself(compilation, runtime)
      ? `;(${atOnce})`
      : `;${startOf(runtime)} && ${startOf(runtime)}`;
    const files = hasParts(entry) ? filesPlaceholder : '[]';
    const own = compilation.outputOptions.module ? ', import.meta.url' : '';
    return wrap(compilation, source, Boolean(inlined), `${call}(${files}, `, `${own});\n`);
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
