import type { Chunk, Compilation, Entrypoint } from 'webpack';
import { literal } from '../../../common/compile';
import type { StartTools } from '../../../runtime/types';
import { PLUGIN_NAME } from '../diagnostics';
import { allEntries, canStartLate, entriesOfRuntime } from '../entries';
import { isContainer, runtimesOf } from '../entries';
import { addRuntimeCode } from '../runtime-code';

/** The code on each side of the callback that a start-up becomes. */
export interface StartCall {
  before: string;
  after: string;
}

/** Sees to it that a chunk's start-up is wrapped, where `callOf` gives a call. */
export type StartupRenderer = (
  compilation: Compilation,
  callOf: (chunk: Chunk) => StartCall | undefined,
) => void;

/** Renders each entry's start-up as a callback of the start function. */
export function wrapStartup(
  compilation: Compilation,
  render: StartupRenderer,
  { atOnce, filesPlaceholder }: StartTools,
  mayWait: (runtime: Chunk) => boolean,
  hasParts: (entry: Entrypoint) => boolean,
): void {
  const { RuntimeGlobals } = compilation.compiler.webpack;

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

  render(compilation, (chunk) => {
    const entry = allEntries(compilation).find((it) => it.getEntrypointChunk() === chunk);
    if (!entry || !canStartLate(compilation, entry)) return undefined;
    const runtime = entry.getRuntimeChunk()!;
    if (!mayWait(runtime)) return undefined;
    // Every runtime on the page runs this chunk's code, and only its own has this function.
    const call = startsOnlyItself(compilation, runtime)
      ? `;(${atOnce})`
      : `;${startOf(runtime)} && ${startOf(runtime)}`;
    const files = hasParts(entry) ? filesPlaceholder : '[]';
    const own = compilation.outputOptions.module ? ', import.meta.url' : '';
    return { before: `${call}(${files}, `, after: `${own});\n` };
  });
}

function startsOnlyItself(compilation: Compilation, runtime: Chunk): boolean {
  return entriesOfRuntime(compilation, runtime).every((it) => it.getEntrypointChunk() === runtime);
}

function startOf(runtime: Chunk): string {
  return `__webpack_require__[${literal(`start ${runtimesOf(runtime)}`)}]`;
}
